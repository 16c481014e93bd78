//go:build !js

// These tests build the page and the command line, publish the one with the
// other, and try the result in Chromium and Firefox.
package main

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	authority = kit.NewRoot("Test Root")
	acme      = authority.Issue("Acme Type")
	earlier   = kit.Party{}.Issue("Acme Type")
	impostor  = authority.Issue("Acme Type")

	scratch string
	built   sync.Once
)

func TestMain(m *testing.M) {
	scratch = kit.Must(os.MkdirTemp("", "fontseal-page"))
	defer func() { _ = os.RemoveAll(scratch) }()
	kit.Check(os.Setenv("FONTSEAL_HOME", filepath.Join(scratch, "profile")))
	m.Run()
	for _, stop := range []func(){chromium.stop, firefox.stop} {
		if stop != nil {
			stop()
		}
	}
}

// build makes the command line, with the generated files of one folder in place
// of any that the checkout has, or with none for "". The checkout is left as it is.
func build(t testing.TB, path, generated string) {
	overlay := map[string]string{}
	for _, name := range []string{"checker.bin", "outlines.bin", "wasm_exec.js"} {
		var replacement string
		if generated != "" {
			replacement = filepath.Join(generated, name)
		}
		overlay[filepath.Join(kit.Root(), "app/internal/checkpage/site", name)] = replacement
	}
	file := kit.Write(t.TempDir(), "overlay.json", kit.Must(json.Marshal(params{"Replace": overlay})))
	kit.Run(t, kit.Root(), "go", "build", "-ldflags=-w", "-overlay", file, "-o", path, "./app/fontseal-cli")
}

// program returns the command line, with a page built from today's sources.
func program(t testing.TB) string {
	kit.NeedLinux(t, "Debian's browsers")
	path := filepath.Join(scratch, "fontseal-cli")
	built.Do(func() {
		kit.Run(t, kit.Root(), "go", "run", "./app/internal/checkpage/compile", scratch)
		build(t, path, scratch)
	})
	return path
}

func cli(t testing.TB, args ...string) {
	t.Helper()
	kit.Run(t, "", program(t), args...)
}

// verdicts runs a verifying command, and returns the status of each line.
func verdicts(t *testing.T, args ...string) (statuses []dsig.Status) {
	out, _ := exec.Command(program(t), append(args, "--json", "--no-system-roots")...).Output() // it exits 1 unless all is trusted
	for line := range strings.Lines(string(out)) {
		var report struct{ Status dsig.Status }
		kit.Check(json.Unmarshal([]byte(line), &report))
		statuses = append(statuses, report.Status)
	}
	return statuses
}

func certFile(t testing.TB, p kit.Party) string {
	return kit.Write(t.TempDir(), "cert.pem", p.CertPEM())
}

func keyFile(t testing.TB, p kit.Party) string {
	return kit.Write(t.TempDir(), "key.pem", append(p.KeyPEM(), p.CertPEM()...))
}

// A site is a published page.
type site struct {
	folder, address string
	served          *served
}

// served is what a site has sent.
type served struct {
	sync.Mutex
	paths []string // from the page's folder
}

// take returns the paths that were asked for since the last call.
func (s *served) take() []string {
	s.Lock()
	defer s.Unlock()
	paths := s.paths
	s.paths = nil
	return paths
}

// publish serves a page as the plainest host would: below a path, with no
// compression, and with types only for what every host knows.
func publish(t testing.TB, flags ...string) site {
	folder := t.TempDir()
	cli(t, append([]string{"page", "--out", folder}, flags...)...)
	const path = "/~acme/fonts%20&%20type/check/"
	log := new(served)
	files := http.StripPrefix("/~acme/fonts & type/check/", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		log.Lock()
		log.paths = append(log.paths, cmp.Or(r.URL.Path, "index.html"))
		log.Unlock()
		http.FileServer(http.Dir(folder)).ServeHTTP(w, r)
	}))
	return site{folder, strings.TrimSuffix(kit.Serve(t, files.ServeHTTP), "/") + path, log}
}

// A page is a site that is open in a browser.
type page struct {
	browser
	t testing.TB
}

func (s site) openIn(t testing.TB, b browser) page {
	visit(b, s.address)
	return page{b, t}
}

func (s site) inEachBrowser(t *testing.T, test func(*testing.T, page)) {
	for _, b := range browsers {
		t.Run(b.name, func(t *testing.T) { test(t, s.openIn(t, b.open(t))) })
	}
}

// shown is a result as the page has it.
type shown struct {
	Name, Badge, Tone, Text string
	Status                  dsig.Status
	Faults                  []shown
}

// check gives files to the page in some way, and returns its results.
func (p page) check(give func(paths ...string), paths ...string) []shown {
	p.t.Helper()
	p.evaluate(`document.getElementById("results").ariaBusy = null`)
	give(paths...)
	until(p, `document.getElementById("results").ariaBusy === "false"`)
	if failure := eval[string](p, `document.querySelector("#state.failed")?.textContent ?? ""`); failure != "" {
		p.t.Fatal(failure)
	}
	return eval[[]shown](p, `[...document.querySelectorAll(".result")].map(function read(e) {
		return {
			name: e.querySelector(".name").textContent, badge: e.querySelector(".badge").textContent, text: e.innerText,
			status: e.dataset.status, tone: e.dataset.tone, faults: [...e.querySelectorAll(".faults > li")].map(read),
		};
	})`)
}

func (p page) chooseFiles(paths ...string) { p.choose("input[type=file][multiple]", paths...) }

// one checks files that must give one result, with a status and some words.
func (p page) one(status dsig.Status, words string, paths ...string) shown {
	p.t.Helper()
	results := p.check(p.chooseFiles, paths...)
	if len(results) != 1 || results[0].Status != status || !strings.Contains(results[0].Text, words) {
		p.t.Fatalf("%s: got %+v, want %s and %q", filepath.Base(paths[0]), results, status, words)
	}
	return results[0]
}

func filesBelow(folder string) (paths []string) {
	kit.Check(filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}
