//go:build !js

package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/text/encoding/japanese"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// release returns a folder that a party has sealed, with some fonts in it.
func release(t *testing.T, by kit.Party, fonts ...string) string {
	folder := filepath.Join(t.TempDir(), "Acme Sans")
	for _, name := range fonts {
		kit.Write(folder, name, goregular.TTF)
	}
	kit.Write(folder, "Licence.txt", []byte("You may."))
	kit.Write(folder, "Spécimen.pdf", []byte("%PDF"))
	cli(t, "release", "seal", "--key", keyFile(t, by), "--in-place", folder)
	return folder
}

func zipped(t *testing.T, folder string) string {
	path := filepath.Join(t.TempDir(), filepath.Base(folder)+".zip")
	kit.Run(t, filepath.Dir(folder), "zip", "-qr", path, filepath.Base(folder))
	return path
}

// tampered returns a copy of a folder after a shell command.
func tampered(t *testing.T, folder, command string) string {
	copied := filepath.Join(t.TempDir(), filepath.Base(folder))
	kit.Check(os.CopyFS(copied, os.DirFS(folder)))
	kit.Run(t, copied, "sh", "-c", command)
	return copied
}

func TestEachChangeToASealedReleaseIsNamed(t *testing.T) {
	ours := certFile(t, acme)
	s, sealed := publish(t, "--cert", ours), release(t, acme, "TTF/Bold.ttf", "TTF/Light.ttf")
	changes := []struct {
		command string
		want    []string
	}{
		{"true", nil},
		{"touch TTF/.DS_Store", nil},
		{"echo You may not. >Licence.txt", []string{"Changed Licence.txt"}},
		{"printf x >>TTF/Bold.ttf", []string{"Changed TTF/Bold.ttf"}},
		{"rm TTF/Light.ttf", []string{"Missing TTF/Light.ttf"}},
		{"echo run me >Install.exe", []string{"Added Install.exe"}},
		{"mv TTF/Bold.ttf TTF/Fat.ttf", []string{"Missing TTF/Bold.ttf", "Added TTF/Fat.ttf"}},
		{"rm Licence.txt; sed -i /Licence/d SHA256SUMS", []string{"Changed SHA256SUMS"}},
	}
	var folders, zips []string
	var statuses []dsig.Status
	for i, c := range changes {
		folders = append(folders, tampered(t, sealed, c.command))
		zips = append(zips, zipped(t, folders[i]))
		statuses = append(statuses, verdicts(t, "release", "verify", "--roots", ours, zips[i])...)
	}
	expect := func(t *testing.T, results []shown) {
		if len(results) != len(changes) {
			t.Fatalf("got %+v", results)
		}
		for i, c := range changes {
			result, sound := results[i], c.want == nil
			if !slices.Equal(result.faults(), c.want) || result.Status != statuses[i] ||
				(result.Status == dsig.Trusted) != sound || strings.Contains(result.Text, fromAcme) != sound {
				t.Errorf("%s: got %+v, want %s and %q", c.command, result, statuses[i], c.want)
			}
		}
	}

	strangers, stripped := zipped(t, release(t, impostor, "Bold.ttf")), zipped(t, tampered(t, sealed, "rm SHA256SUMS*"))
	s.inEachBrowser(t, func(t *testing.T, p page) {
		expect(t, p.check(p.chooseFiles, zips...))
		p.one(dsig.Untrusted, "Signed by someone else", strangers)
		if p.one(dsig.Unsigned, "Not sealed, but every font is from Acme Type", stripped).Tone == "good" {
			t.Error("a release without its seal looks good")
		}
	})

	tab := newChromiumTab(t)
	p := s.openIn(t, tab)
	expect(t, p.check(tab.drag, folders...))
	for way, results := range map[string][]shown{
		"a chosen folder": p.check(tab.chooseFolder, sealed),
		"a dropped zip":   p.check(tab.drag, zips[0]),
		"its contents":    p.check(tab.drag, contentsOf(sealed)...),
	} {
		if len(results) != 1 || !strings.Contains(results[0].Text, fromAcme) {
			t.Errorf("%s: got %+v", way, results)
		}
	}
}

func contentsOf(folder string) []string { return kit.Must(filepath.Glob(filepath.Join(folder, "*"))) }

// faults returns the badge and the name of each file that something is wrong with.
func (s shown) faults() (faults []string) {
	for _, fault := range s.Faults {
		faults = append(faults, fault.Badge+" "+strings.TrimPrefix(fault.Name, "Acme Sans/"))
	}
	return faults
}

func TestFilesChosenWithTheirSealAreHeldToIt(t *testing.T) {
	flat := release(t, acme, "Bold.ttf", "Light.ttf")
	changed := map[string][]string{
		"Added Install.exe":   contentsOf(tampered(t, flat, "echo run me >Install.exe")),
		"Changed Licence.txt": contentsOf(tampered(t, flat, "echo You may not. >Licence.txt")),
	}
	publish(t, "--cert", certFile(t, acme)).inEachBrowser(t, func(t *testing.T, p page) {
		p.one(dsig.Trusted, "Nothing is changed, missing or added", contentsOf(flat)...)
		for want, paths := range changed {
			if got := p.one(dsig.Modified, "Changed after", paths...).faults(); !slices.Equal(got, []string{want}) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}

// The browser's decoders stand in for x/text's.
func TestNamesInAnAsianCodePage(t *testing.T) {
	s := publish(t, "--cert", certFile(t, acme))
	folder := release(t, acme, "ゴシック.ttf")
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, path := range filesBelow(folder) {
		// A name that the code page can't hold stays in UTF-8, as from 7-Zip.
		name, err := japanese.ShiftJIS.NewEncoder().String(filepath.Base(path))
		if err != nil {
			name = filepath.Base(path)
		}
		kit.Must(kit.Must(w.Create(name)).Write(kit.Read(path)))
	}
	kit.Check(w.Close())
	path := kit.Write(t.TempDir(), "explorer.zip", out.Bytes())
	s.inEachBrowser(t, func(_ *testing.T, p page) { p.one(dsig.Trusted, fromAcme, path) })
}

func TestThePageStaysResponsive(t *testing.T) {
	var fonts []string
	for i := range 100 {
		fonts = append(fonts, fmt.Sprintf("TTF/Style%d.ttf", i))
	}
	s, zip := publish(t, "--cert", certFile(t, acme)), zipped(t, release(t, acme, fonts...))
	p := s.openIn(t, newChromiumTab(t))
	// If judging held the page's thread, no frame could show the bar part full.
	p.evaluate(`window.steps = new Set(); window.began = performance.now();
		void function look() { steps.add(document.getElementById("progress").value); requestAnimationFrame(look); }()`)
	p.one(dsig.Trusted, "100 fonts", zip)
	t.Logf("%d bytes took %.0f ms", len(kit.Read(zip)), eval[float64](p, `performance.now() - began`))
	if steps := eval[int](p, `steps.size`); steps < 5 {
		t.Errorf("the page drew only %d steps of progress", steps)
	}
}
