//go:build !js

package main

import (
	"archive/zip"
	"bytes"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func zipOf(t *testing.T, comment string, files map[string][]byte) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		kit.Must(kit.Must(w.Create(name)).Write(files[name]))
	}
	kit.Check(w.SetComment(comment))
	kit.Check(w.Close())
	return kit.Write(t.TempDir(), "Download.zip", out.Bytes())
}

// filesOf returns a folder's files, with a prefix before each name.
func filesOf(folder, prefix string) map[string][]byte {
	files := map[string][]byte{}
	for _, path := range filesBelow(folder) {
		files[prefix+kit.Must(filepath.Rel(folder, path))] = kit.Read(path)
	}
	return files
}

// order returns a zip as a shop makes one: two families and a receipt.
func order(t *testing.T, sans, serif string) string {
	files := filesOf(sans, "Order/Acme Sans/")
	maps.Copy(files, filesOf(serif, "Order/Acme Serif/"))
	files["Order/Receipt.pdf"] = []byte("%PDF")
	return zipOf(t, "", files)
}

func TestThePageVouchesForNothingThatItPassedOver(t *testing.T) {
	ours := signed(goregular.TTF, acme, dsig.SignOptions{})
	strangers := signed(goregular.TTF, impostor, dsig.SignOptions{})
	hidden := []string{"Desktop.fcp/Bold.ttf", ".Bold.ttf", ".more/Bold.ttf", ".git/Bold.ttf", "__MACOSX/Bold.ttf", "._Bold.ttf", "More.7z", "Bold.pfb"}
	var zips []string // of one name, so their results keep this order
	for _, name := range hidden {
		zips = append(zips, zipOf(t, "", map[string][]byte{"Acme/Light.ttf": ours, "Acme/" + name: strangers}))
	}
	publish(t, "--cert", certFile(t, acme)).inEachBrowser(t, func(t *testing.T, p page) {
		results := p.check(p.chooseFiles, zips...)
		for i, name := range hidden {
			top, _, _ := strings.Cut(name, "/")
			if got := results[i].Text; strings.Contains(got, "every font") || !strings.Contains(got, top) {
				t.Errorf("with %s it says %q", name, got)
			}
		}
	})
}

func TestThePageHasTheCommandLinesWordsForADownload(t *testing.T) {
	ours, sealed := certFile(t, acme), release(t, acme, "Bold.ttf")
	changed := filesOf(sealed, "Acme/")
	changed["Acme/Bold.ttf"] = edited(changed["Acme/Bold.ttf"])
	cases := []struct {
		path  string
		words []string
	}{
		{zipOf(t, "", filesOf(sealed, "Downloads/Acme/Acme/")), nil},
		{zipOf(t, "a commit", filesOf(sealed, "Acme/")), []string{"The zip has a comment. No signature covers it."}},
		{order(t, sealed, sealed), []string{"Acme Sans", "Acme Serif", "Receipt.pdf"}},
		{order(t, sealed, release(t, impostor, "Bold.ttf")), []string{"Acme Serif", "Receipt.pdf"}},
		{zipped(t, tampered(t, sealed, `sed -i 's/$/\r/' SHA256SUMS`)), []string{"line ends"}},
		{zipOf(t, "", changed), []string{"Acme/Bold.ttf"}},
		{kit.Write(t.TempDir(), "Acme.zip", []byte("<!DOCTYPE html><title>Sign in</title>")), []string{"web page"}},
		{kit.Write(t.TempDir(), "Acme.zip", []byte("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n")), []string{"Git LFS"}},
	}
	var statuses []dsig.Status
	for _, c := range cases {
		verify := []string{"release", "verify", "--roots", ours, c.path}
		statuses = append(statuses, verdicts(t, verify...)...)
		said, _ := exec.Command(program(t), verify...).CombinedOutput() // it exits 1 for most of these
		for _, words := range c.words {
			if !bytes.Contains(said, []byte(words)) {
				t.Errorf("the command line does not say %q, but %s", words, said)
			}
		}
	}
	publish(t, "--cert", ours).inEachBrowser(t, func(t *testing.T, p page) {
		p.one(dsig.Modified, "Its names and licence text differ.", zipOf(t, "", changed))
		for i, c := range cases {
			got := p.check(p.chooseFiles, c.path)[0]
			lacks := func(words string) bool { return !strings.Contains(got.Text, words) }
			if got.Status != statuses[i] || (got.Tone == "good") != (got.Status == dsig.Trusted) || slices.ContainsFunc(c.words, lacks) {
				t.Errorf("got %+v, want %s and %q", got, statuses[i], c.words)
			}
		}
	})
}
