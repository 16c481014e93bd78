//go:build !js

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// webRelease returns a sealed folder with a desktop font, a web font and a licence,
// and with any other files.
func webRelease(t *testing.T, others map[string][]byte) string {
	folder := kit.WriteAll(filepath.Join(t.TempDir(), "Acme Sans"), others)
	kit.Write(folder, "TTF/Bold.ttf", goregular.TTF)
	kit.Write(folder, "Web/Bold.woff2", kit.WOFF2())
	kit.Write(folder, "Licence.txt", []byte("You may."))
	cli(t, "release", "seal", "--key", keyFile(t, acme), "--in-place", folder)
	return folder
}

// A card is what one result must be.
type card struct {
	status dsig.Status
	tone   string
	words  []string
}

func (p page) expect(what string, got []shown, want ...card) {
	p.t.Helper()
	fits := func(result shown, c card) bool {
		lacks := func(words string) bool { return !strings.Contains(result.Text, words) }
		return result.Status == c.status && result.Tone == c.tone && !slices.ContainsFunc(c.words, lacks)
	}
	if !slices.EqualFunc(got, want, fits) {
		p.t.Errorf("%s:\ngot  %+v\nwant %+v", what, got, want)
	}
	// Nothing can be dragged on a phone.
	if all := eval[string](p, `document.getElementById("results").textContent`); strings.Contains(strings.ToLower(all), "drop") {
		p.t.Errorf("%s: the customer is told to drop something: %s", what, all)
	}
}

func TestAsANewCustomerWould(t *testing.T) {
	sealed, downloads := webRelease(t, nil), t.TempDir()
	in := func(name string) string { return filepath.Join(sealed, name) }
	download := func(name string, data []byte) string { return kit.Write(downloads, name, data) }
	webFont, list, label, zip := in("Web/Bold.woff2"), in("SHA256SUMS"), in("SHA256SUMS.label"), zipped(t, sealed)
	strangers := signed(goregular.TTF, kit.Party{}.Issue("Famous Type"), dsig.SignOptions{})

	mixed := webRelease(t, nil)
	kit.Write(mixed, "TTF/Bold.ttf", strangers)
	resealAsItIs(t, mixed)

	cases := []struct {
		what  string
		paths []string
		want  []card
	}{
		{"a web font alone", []string{webFont}, []card{
			{dsig.Unsigned, "neutral", []string{"SHA256SUMS and SHA256SUMS.label"}},
		}},
		{"a web font with the seal's label", []string{webFont, label}, []card{
			{dsig.Unsigned, "neutral", []string{"Not signed"}},
			{dsig.Unsigned, "neutral", []string{"one half of a seal", "together with SHA256SUMS and"}},
		}},
		{"a web font with the seal", []string{webFont, label, list}, []card{
			{dsig.Trusted, "good", []string{"Web/Bold.woff2", "Not chosen", "Licence.txt", "TTF/Bold.ttf"}},
		}},
		{"a web font with its zip", []string{webFont, zip}, []card{
			{dsig.Trusted, "good", []string{fromAcme}},
			{dsig.Trusted, "good", []string{fromAcme, "the same as the sealed “Acme Sans.zip/Acme Sans/Web/Bold.woff2”"}},
		}},
		{"an empty zip", []string{download("Empty.zip", nil)}, []card{
			{dsig.Malformed, "bad", []string{"is empty", "Download it again"}},
		}},
		{"a zip of nothing", []string{zipOf(t, "", nil)}, []card{
			{dsig.Unsigned, "neutral", []string{"is empty", "download it again"}},
		}},
		{"a server's error", []string{download("Error.zip", []byte(`{"error":"expired"}`))}, []card{
			{dsig.Malformed, "bad", []string{"not a zip", "Download it again"}},
		}},
		{"another signer's font", []string{zipped(t, mixed)}, []card{
			{dsig.Trusted, "good", []string{"TTF/Bold.ttf: The font's own signature would not pass without the seal"}},
		}},
		{"another's edited font", []string{download("Famous.ttf", edited(strangers))}, []card{
			{dsig.Modified, "bad", []string{"not by Acme Type", "Famous Type", "changed after that"}},
		}},
		{"a shop's zip", []string{zipOf(t, "", map[string][]byte{"Acme.zip": kit.Read(zip), "Receipt.pdf": nil})}, []card{
			{dsig.Unsigned, "neutral", []string{"Unpack it, and then choose “Acme.zip”"}},
		}},
		{"another kind of archive", []string{download("Acme.7z", []byte("7z\xbc\xaf\x27\x1c"))}, []card{
			{dsig.Malformed, "neutral", []string{"Unpack it"}},
		}},
	}
	editedList := zipped(t, tampered(t, sealed, `sed -i '/woff2/s/^./0/; /woff2/s/^\(.\)./\1f/' SHA256SUMS`))

	publish(t, "--cert", certFile(t, acme)).inEachBrowser(t, func(t *testing.T, p page) {
		for _, c := range cases {
			p.expect(c.what, p.check(p.chooseFiles, c.paths...), c.want...)
		}

		if faults := p.one(dsig.Modified, "list of files was itself changed", editedList).faults(); !slices.Equal(faults, []string{"Changed SHA256SUMS"}) {
			t.Errorf("with an edited list, the faults are %q", faults)
		}
		badges := eval[[]string](p, `[...document.querySelectorAll(".files .badge")].map((e) => e.textContent)`)
		slices.Sort(badges)
		if !slices.Equal(badges, []string{"Signed", "Unconfirmed", "Unconfirmed"}) {
			t.Errorf("with an edited list, the other files are %q", badges)
		}
	})
}

// resealAsItIs seals a folder by hand, which leaves its fonts' signatures alone.
func resealAsItIs(t *testing.T, folder string) {
	kit.Run(t, folder, "sh", "-c", "rm SHA256SUMS.label; sha256sum Licence.txt */* >SHA256SUMS")
	cli(t, "label", "sign", "--key", keyFile(t, acme), filepath.Join(folder, "SHA256SUMS"))
}

func TestAnEmptyFolderGetsAnAnswer(t *testing.T) {
	tab := newChromiumTab(t)
	p := publish(t, "--cert", certFile(t, acme)).openIn(t, tab)
	p.one(dsig.Trusted, fromAcme, kit.Write(t.TempDir(), "Bold.ttf", signed(goregular.TTF, acme, dsig.SignOptions{})))
	p.expect("chosen", p.check(tab.chooseFolder, t.TempDir()))
	if said := eval[string](p, `document.getElementById("state").innerText`); !strings.Contains(said, "it is empty") {
		t.Errorf("the page says %q", said)
	}
	p.expect("dropped", p.check(tab.drag, t.TempDir()), card{dsig.Unsigned, "neutral", []string{"It is empty"}})
}

func TestAProgramThatArrivesCutOffIsCalledThat(t *testing.T) {
	font := kit.Write(t.TempDir(), "Bold.ttf", goregular.TTF)
	for _, name := range []string{"checker.bin", "foundry.bin", "worker.js"} {
		s := publish(t, "--cert", certFile(t, acme))
		whole := kit.Read(s.folder, name)
		kit.Check(os.WriteFile(filepath.Join(s.folder, name), whole[:len(whole)/2], 0o644))
		s.inEachBrowser(t, func(_ *testing.T, p page) {
			p.chooseFiles(font)
			until(p, fmt.Sprintf(`document.querySelector("#state.failed")?.textContent.includes(%q)`, name+" arrived cut off"))
		})
	}
}
