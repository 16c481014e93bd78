//go:build dist

package e2e

import (
	"bytes"
	"debug/buildinfo"
	"debug/macho"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	product "github.com/fontseal/fontseal/app/internal/report"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// These tests try what "make dist" has built; "make test-dist" runs them.

// one returns the only path that matches a pattern.
func one(t *testing.T, pattern ...string) string {
	t.Helper()
	found := kit.Must(filepath.Glob(filepath.Join(pattern...)))
	if len(found) != 1 {
		t.Fatalf("%q matches %q, want one file", pattern, found)
	}
	return found[0]
}

func packaged(t *testing.T, pattern string) string {
	return one(t, kit.Root(), "dist", fmt.Sprintf(pattern, product.Version))
}

func untar(t *testing.T, archive string) string {
	folder := t.TempDir()
	kit.Run(t, folder, "tar", "-xzf", archive, "--strip-components", "1")
	return folder
}

// works has an installed command line sign and verify, far from the checkout.
func works(t *testing.T, program ...string) {
	t.Helper()
	folder := t.TempDir()
	signed := kit.Write(folder, "Шрифт.ttf", goregular.TTF)
	kit.Write(folder, "key.pem", kit.Read(acmeFile))
	kit.Write(folder, "root.pem", kit.Read(rootFile))
	run := func(args ...string) string {
		return string(kit.Run(t, folder, program[0], slices.Concat(program[1:], args)...))
	}
	says(t, run("--version"), "version "+product.Version)
	run("sign", "--key", "key.pem", "--timestamp", serveStamps(t), "--in-place", ".")
	says(t, run("verify", "--roots", "root.pem", "Шрифт.ttf"), "Signed by Acme Type")
	kit.SecondOpinion(t, rootFile, true, signed)
}

// carriesThePage looks in a program for the check page's own, which only
// "go generate" builds.
func carriesThePage(t *testing.T, program []byte) {
	t.Helper()
	if checker := kit.Read(kit.Root(), "app/internal/checkpage/site/checker.bin"); len(checker) == 0 || !bytes.Contains(program, checker) {
		t.Error("the program lacks the check page")
	}
}

func bothWork(t *testing.T, bin string) {
	t.Helper()
	says(t, exits(t, 0, filepath.Join(bin, "fontseal"), "--version"), "version "+product.Version)
	works(t, filepath.Join(bin, "fontseal-cli"))
	for _, program := range []string{"fontseal", "fontseal-cli"} {
		says(t, kit.Must(buildinfo.ReadFile(filepath.Join(bin, program))).String(), "x509negativeserial=1")
	}
}

func TestDistForLinux(t *testing.T) {
	deb := packaged(t, "fontseal_%s_*.deb")
	fromDeb := t.TempDir()
	says(t, exits(t, 0, "dpkg-deb", "--field", deb, "Depends"), "libgtk-3", "libgl1")
	exits(t, 0, "dpkg-deb", "--extract", deb, fromDeb)
	for _, prefix := range []string{filepath.Join(fromDeb, "usr"), untar(t, packaged(t, "fontseal-%s-linux-*.tar.gz"))} {
		bothWork(t, filepath.Join(prefix, "bin"))
		carriesThePage(t, kit.Read(prefix, "bin/fontseal"))
		site := t.TempDir()
		exits(t, 0, filepath.Join(prefix, "bin/fontseal-cli"), "page", "--cert", kit.Write(t.TempDir(), "acme.crt", acme.CertPEM()), "--out", site)
		one(t, site, "checker.bin")
		entry := one(t, prefix, "share/applications/fontseal.desktop")
		kit.Run(t, "", "desktop-file-validate", entry)
		says(t, string(kit.Read(entry)), "font/ttf", "font/otf")
		one(t, prefix, "share/icons/hicolor/256x256/apps/fontseal.png")
		kit.Run(t, "", "bash", "-n", one(t, prefix, "share/bash-completion/completions/fontseal-cli"))
		says(t, string(kit.Read(prefix, "share/doc/fontseal/THIRD-PARTY.txt")), "fyne.io/fyne/v2/LICENSE", "go.mozilla.org/pkcs7/LICENSE", "azidentity/LICENSE", "aws-sdk-go-v2/NOTICE")
	}
}

func TestDistForMacOS(t *testing.T) {
	for arch, cpu := range map[string]macho.Cpu{"arm64": macho.CpuArm64, "amd64": macho.CpuAmd64} {
		program := kit.Read(untar(t, packaged(t, "fontseal-cli-%s-macos-"+arch+".tar.gz")), "fontseal-cli")
		carriesThePage(t, program)
		if file := kit.Must(macho.NewFile(bytes.NewReader(program))); file.Cpu != cpu || file.Type != macho.TypeExec {
			t.Errorf("the %s program is a %v for %v", arch, file.Type, file.Cpu)
		}
	}
}

// The module comes from the last commit, and its dependencies from the module
// cache, so no network is used.
func TestDistByGoInstall(t *testing.T) {
	const module = "github.com/fontseal/fontseal"
	output := func(program string, args ...string) string {
		return strings.TrimSpace(string(kit.Run(t, kit.Root(), program, args...)))
	}
	repository := filepath.Join(t.TempDir(), "fontseal")
	bin := t.TempDir()
	output("git", "clone", "--quiet", "--bare", ".", repository)
	commit := output("git", "rev-parse", "HEAD")
	kit.Run(t, bin, "env",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://"+repository+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module, "GIT_ALLOW_PROTOCOL=file",
		"GOPROXY=file://"+output("go", "env", "GOMODCACHE")+"/cache/download", "GONOPROXY="+module, "GOSUMDB=off",
		"GOMODCACHE="+t.TempDir(), "GOBIN="+bin,
		"go", "install", "-trimpath", "-modcacherw", module+"@"+commit, module+"/app/fontseal-cli@"+commit)
	bothWork(t, bin)
}
