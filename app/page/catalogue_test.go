//go:build !js

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const (
	shop      = "https://example.com/fonts"
	whyPulled = "Its accents are <b>clipped</b>."
)

// shipments are a catalogue and the folders of its releases. Only the withdrawn one is sealed.
type shipments struct {
	catalogue                          string
	withdrawn, older, current, private string
}

func newShipments(t testing.TB) shipments {
	top := t.TempDir()
	s := shipments{catalogue: filepath.Join(top, "catalogue")}
	folder := func(name, file string, font []byte) string {
		return kit.WriteAll(filepath.Join(top, name), map[string][]byte{file: font, "Licence.txt": []byte("You may.")})
	}
	s.withdrawn = folder("Acme-0.9", "BoldItalic.ttf", gobolditalic.TTF)
	s.older = folder("Acme-1.0", "Italic.ttf", goitalic.TTF)
	s.current = folder("Acme-1.1", "Bold.ttf", gobold.TTF)
	s.private = folder("Secret-Client", "Mono.ttf", gomono.TTF)
	cli(t, "release", "seal", "--key", keyFile(t, acme), "--in-place", s.withdrawn)
	cli(t, "catalogue", "add", "--catalogue", s.catalogue, "--public", s.withdrawn, s.older, s.current)
	cli(t, "catalogue", "add", "--catalogue", s.catalogue, s.private)
	cli(t, "catalogue", "withdraw", "--catalogue", s.catalogue, "--why", whyPulled, "Acme-0.9")
	return s
}

func (s shipments) publish(t testing.TB) site {
	return publish(t, "--cert", certFile(t, acme), "--catalogue", s.catalogue, "--url", shop)
}

// sizeOf adds up some of a page's files.
func (s site) sizeOf(paths []string) (size int) {
	for _, path := range paths {
		size += len(kit.Read(s.folder, path))
	}
	return size
}

func TestThePageKnowsThePublicReleases(t *testing.T) {
	shipped, downloads := newShipments(t), t.TempDir()
	download := func(name string, data []byte) string { return kit.Write(downloads, name, data) }
	repacked := func(font []byte) []byte { return kit.WOFF(font, "", "") }
	pulledFont := filepath.Join(shipped.withdrawn, "BoldItalic.ttf")
	const link, newer = "Get the current fonts from Acme Type", "Acme-1.1 is newer."
	pulled := []string{"Withdrawn by Acme Type", whyPulled, newer, link}
	cases := []struct {
		what, path string
		want       card
	}{
		{"a shipped font", download("a.ttf", gobold.TTF), card{dsig.Trusted, "good", []string{fromAcme, "Acme-1.1", link}}},
		{"an older one", download("b.ttf", goitalic.TTF), card{dsig.Trusted, "good", []string{"Acme-1.0", newer}}},
		{"a withdrawn, signed one", pulledFont, card{report.Withdrawn, "bad", pulled}},
		{"its sealed zip", zipped(t, shipped.withdrawn), card{report.Withdrawn, "bad", pulled}},
		{"that zip, changed", zipped(t, tampered(t, shipped.withdrawn, "touch Setup.exe")), card{dsig.Modified, "bad", []string{whyPulled}}},
		{"that release in a shop's zip", order(t, shipped.withdrawn, release(t, acme, "Bold.ttf")), card{report.Withdrawn, "bad", []string{whyPulled}}},
		{"an unsealed release", zipped(t, shipped.older), card{dsig.Unsigned, "caution", []string{"every font is from Acme", "Acme-1.0", newer}}},
		{"a withdrawn font among others", zipOf(t, "", map[string][]byte{"A.ttf": kit.Read(pulledFont), "B.ttf": gobold.TTF}),
			card{dsig.Unsigned, "bad", []string{whyPulled}}},
		{"a copy", download("c.woff", repacked(goitalic.TTF)), card{report.Recognised, "neutral", []string{"same outlines", "Acme-1.0", newer, link}}},
		{"a copy of a withdrawn font", download("d.woff", repacked(gobolditalic.TTF)), card{report.Recognised, "neutral", []string{whyPulled}}},
		{"an edited, signed font", download("e.ttf", edited(kit.Read(pulledFont))), card{dsig.Modified, "bad", []string{"same outlines", whyPulled}}},
		{"a private font", download("f.ttf", gomono.TTF), card{dsig.Unsigned, "neutral", []string{"Not signed"}}},
	}
	shipped.publish(t).inEachBrowser(t, func(t *testing.T, p page) {
		for _, c := range cases {
			p.expect(c.what, p.check(p.chooseFiles, c.path), c.want)
			got := eval[string](p, `document.querySelector(".result a")?.href ?? ""`)
			if slices.Contains(c.want.words, link) && got != shop || c.what == "a private font" && got != "" {
				t.Errorf("%s links to %q", c.what, got)
			}
		}
	})
}

func TestAZipThatWasShippedUnsealedIsTrusted(t *testing.T) {
	shipped := newShipments(t)
	zip := zipped(t, shipped.private)
	cli(t, "catalogue", "add", "--catalogue", shipped.catalogue, "--public", "--name", "Mono-1.0", zip)
	p := shipped.publish(t).openIn(t, newChromiumTab(t))
	p.expect("the zip", p.check(p.chooseFiles, zip), card{dsig.Trusted, "good", []string{fromAcme, "Mono-1.0"}})
}

func TestTheOutlineReaderIsFetchedOnlyForAnUnknownUnsignedFont(t *testing.T) {
	shipped := newShipments(t)
	s := shipped.publish(t)
	p := s.openIn(t, newChromiumTab(t))
	p.check(p.chooseFiles, zipped(t, shipped.withdrawn), filepath.Join(shipped.current, "Bold.ttf"))
	if fetched := s.served.take(); slices.Contains(fetched, "outlines.bin") {
		t.Errorf("the page fetched %q", fetched)
	}
	p.one(report.Recognised, "Acme-1.1", kit.Write(t.TempDir(), "a.woff", kit.WOFF(gobold.TTF, "", "")))
	if fetched := s.served.take(); !slices.Contains(fetched, "outlines.bin") {
		t.Errorf("the page fetched only %q", fetched)
	}
}

func TestWithoutItsRecordsThePageShowsNoGreen(t *testing.T) {
	shipped := newShipments(t)
	s := shipped.publish(t)
	kit.Check(os.RemoveAll(filepath.Join(s.folder, "records")))
	p := s.openIn(t, newChromiumTab(t))
	unanswered := card{dsig.Trusted, "caution", []string{"could not be looked up", "404"}}
	results := p.check(p.chooseFiles, zipped(t, shipped.withdrawn), filepath.Join(shipped.withdrawn, "BoldItalic.ttf"))
	p.expect("a withdrawn release and its font", results, unanswered, unanswered)
}

func TestNothingOfAPrivateOrRemovedReleaseIsInTheFolder(t *testing.T) {
	shipped, again, anew := newShipments(t), t.TempDir(), t.TempDir()
	publishIn := func(folder string) map[string][]byte {
		cli(t, "page", "--cert", certFile(t, acme), "--catalogue", shipped.catalogue, "--out", folder)
		return kit.FilesIn(folder)
	}
	catalogue := func(args ...string) {
		cli(t, slices.Concat([]string{"catalogue"}, args, []string{"--catalogue", shipped.catalogue})...)
	}
	catalogue("publish", "Secret-Client")
	publishIn(again)
	catalogue("publish", "--private", "Secret-Client")
	catalogue("remove", "Acme-0.9")
	replaced := publishIn(again)

	catalogue("remove", "Secret-Client")
	if differing := kit.Differing(replaced, publishIn(anew)); len(differing) > 0 {
		t.Errorf("a page that never knew them differs in %q", differing)
	}
	for name, data := range replaced {
		if bytes.Contains(data, []byte("Secret-Client")) || bytes.Contains(data, []byte("Acme-0.9")) {
			t.Errorf("%s names one", name)
		}
	}

	catalogue("remove", "Acme-1.0")
	catalogue("remove", "Acme-1.1")
	for name := range publishIn(again) {
		if strings.HasPrefix(name, "records") || name == "outlines.bin" {
			t.Errorf("with no public release, %s is left", name)
		}
	}
}
