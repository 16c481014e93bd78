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
	for i, c := range changes {
		folders = append(folders, tampered(t, sealed, c.command))
		zips = append(zips, zipped(t, folders[i]))
	}
	for way, results := range map[string][]shown{
		"a chosen zip": s.check(s.chooseFiles, zips...), "a dropped folder": s.check(s.drag, folders...),
	} {
		if len(results) != len(changes) {
			t.Fatalf("%s: got %+v", way, results)
		}
		for i, c := range changes {
			status, result := verdicts(t, "release", "verify", "--roots", ours, zips[i])[0], results[i]
			var got []string
			for _, fault := range result.Faults {
				got = append(got, fault.Badge+" "+strings.TrimPrefix(fault.Name, "Acme Sans/"))
			}
			if sound := c.want == nil; !slices.Equal(got, c.want) || result.Status != status ||
				(status == dsig.Trusted) != sound || strings.Contains(result.Text, fromAcme) != sound {
				t.Errorf("%s, in %s: got %+v, want %s and %q", c.command, way, result, status, c.want)
			}
		}
	}

	inside := kit.Must(filepath.Glob(filepath.Join(sealed, "*")))
	for way, results := range map[string][]shown{
		"a chosen folder": s.check(s.chooseFolder, sealed), "a dropped zip": s.check(s.drag, zipped(t, sealed)), "its contents": s.check(s.drag, inside...),
	} {
		if len(results) != 1 || !strings.Contains(results[0].Text, fromAcme) {
			t.Errorf("%s: got %+v", way, results)
		}
	}

	s.one(dsig.Untrusted, "Signed by someone else", zipped(t, release(t, impostor, "Bold.ttf")))
	if stripped := s.one(dsig.Unsigned, "Not sealed, but every font is from Acme Type", zipped(t, tampered(t, sealed, "rm SHA256SUMS*"))); stripped.Tone == "good" {
		t.Error("a release without its seal looks good")
	}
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
	s.one(dsig.Trusted, fromAcme, kit.Write(t.TempDir(), "explorer.zip", out.Bytes()))
}

func TestThePageStaysResponsive(t *testing.T) {
	var fonts []string
	for i := range 100 {
		fonts = append(fonts, fmt.Sprintf("TTF/Style%d.ttf", i))
	}
	s, zip := publish(t, "--cert", certFile(t, acme)), zipped(t, release(t, acme, fonts...))
	// If judging held the page's thread, no frame could show the bar part full.
	eval[any](s.browser, `window.steps = new Set(); window.began = performance.now();
		void function look() { steps.add(document.getElementById("progress").value); requestAnimationFrame(look); }()`)
	s.one(dsig.Trusted, "100 fonts", zip)
	t.Logf("%d bytes took %.0f ms", len(kit.Read(zip)), eval[float64](s.browser, `performance.now() - began`))
	if steps := eval[int](s.browser, `steps.size`); steps < 5 {
		t.Errorf("the page drew only %d steps of progress", steps)
	}
}
