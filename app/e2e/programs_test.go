// Package e2e tries the built programs from outside, against other people's
// tools, and measures them.
package e2e

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

const password = "pässwörd-пароль"

var (
	root = kit.NewRoot("Test Root")
	acme = root.Issue("Test CA", kit.CA).IssueTo(kit.RSAKey(), "Acme Type")

	// scratch holds the programs and these files for the whole run.
	scratch, rootFile, acmeFile string
)

func TestMain(m *testing.M) {
	scratch = kit.Must(os.MkdirTemp("", "fontseal-e2e"))
	defer func() { _ = os.RemoveAll(scratch) }()
	rootFile = kit.Write(scratch, "root.pem", root.CertPEM())
	acmeFile = kit.Write(scratch, "acme.pem", append(acme.KeyPEM(), acme.CertPEM()...))

	// No test may reach the user's own profile, keychain or display.
	for _, name := range []string{"DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR", "DISPLAY", "WAYLAND_DISPLAY", "FONTSEAL_PASSWORD"} {
		kit.Check(os.Unsetenv(name))
	}
	kit.Check(os.Setenv("FONTSEAL_HOME", filepath.Join(scratch, "profile")))
	m.Run()
}

// build compiles a package once for each name.
func build(t testing.TB, name, pkg string, env ...string) string {
	t.Helper()
	kit.Need(t, "go")
	path := filepath.Join(scratch, name)
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	if _, err := os.Stat(path); err != nil {
		compiler := exec.Command("go", "build", "-ldflags=-w", "-o", path, pkg)
		compiler.Dir = kit.Root()
		compiler.Env = append(os.Environ(), env...)
		if out, err := compiler.CombinedOutput(); err != nil {
			t.Fatalf("go build %s: %v\n%s", pkg, err, out)
		}
	}
	return path
}

func cli(t testing.TB) string    { return build(t, "fontseal-cli", "./app/fontseal-cli") }
func window(t testing.TB) string { return build(t, "fontseal", ".") }

// exits runs a program that must end with a status, and returns what it prints.
func exits(t testing.TB, status int, program string, args ...string) string {
	t.Helper()
	command := exec.Command(program, args...)
	out, err := command.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) || command.ProcessState.ExitCode() != status {
		t.Fatalf("%s %.200q: %v, want exit status %d\n%.4000s", filepath.Base(program), args, err, status, out)
	}
	return string(out)
}

func says(t testing.TB, out string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(out, part) {
			t.Fatalf("%q is missing from:\n%.4000s", part, out)
		}
	}
}

// smallFont returns a sound font with padding bytes of outlines.
func smallFont(padding int) []byte {
	return kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: make([]byte, padding)})...)
}

// writeCopies fills a new folder with n copies of a font.
func writeCopies(t testing.TB, n int, font []byte) (folder string, paths []string) {
	folder = t.TempDir()
	for i := range n {
		paths = append(paths, kit.Write(folder, fmt.Sprintf("%04d.ttf", i), font))
	}
	return folder, paths
}

func serveStamps(t testing.TB) string {
	return kit.Serve(t, kit.NewTSA(t, root.IssueTo(kit.RSAKey(), "Test Stamps", kit.Stamping)).Handle)
}
