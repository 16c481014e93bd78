// Package testkit builds the odd fonts, certificates and servers that tests
// need. It shares no code with what they test.
package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
)

// Skip skips a test for want of something, unless FONTSEAL_NO_SKIP is set, as
// it is in CI, where that is a failure.
func Skip(t testing.TB, missing string) {
	t.Helper()
	if os.Getenv("FONTSEAL_NO_SKIP") != "" {
		t.Fatalf("%s is missing", missing)
	}
	t.Skipf("%s is missing", missing)
}

// startedIn is the folder of the package under test, which a test may leave.
var startedIn = Must(os.Getwd())

// Root returns the top folder of the checkout.
func Root() string {
	for folder := startedIn; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
	}
	panic("no go.mod above " + startedIn)
}

// Shared returns the path of something in the folder "shared" beside the
// checkout, which holds the corpus of real fonts and an independent verifier.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		Skip(t, "../shared/"+name)
	}
	return path
}

// Need makes sure that programs are installed.
func Need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Skip(t, program)
		}
		if program == "openssl" && !HasOpenSSL() {
			Skip(t, "OpenSSL 3 or later")
		}
	}
}

// HasOpenSSL reports whether "openssl" is OpenSSL 3 or later. On macOS it is
// LibreSSL, which has other options and prints other words.
var HasOpenSSL = sync.OnceValue(func() bool {
	var major int
	out, _ := exec.Command("openssl", "version").Output()
	_, err := fmt.Sscanf(string(out), "OpenSSL %d", &major)
	return err == nil && major >= 3
})

// NeedLinux skips a test on other systems, naming what it needs of Linux. Unlike
// Skip, it is never a failure.
func NeedLinux(t testing.TB, what string) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skipf("this needs Linux, for %s", what)
	}
}

// NeedUnix is NeedLinux for what macOS has too.
func NeedUnix(t testing.TB, what string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skipf("this needs Unix, for %s", what)
	}
}

// Symlink makes a symbolic link, or skips the test where that takes a privilege,
// as on Windows.
func Symlink(t testing.TB, target, link string) {
	t.Helper()
	err := os.Symlink(target, link)
	if err == nil {
		_, err = os.Readlink(link) // Wine reports success and makes none
	}
	if err != nil {
		NeedUnix(t, "symbolic links")
		t.Fatal(err)
	}
}

// TempDir is t.TempDir by its true name, for a test that compares resolved
// paths. On macOS the folder lies behind a link; on Windows it may have a short name.
func TempDir(t testing.TB) string { return Must(filepath.EvalSymlinks(t.TempDir())) }

// Run runs a program in a folder, and returns what it prints.
func Run(t testing.TB, folder, program string, args ...string) []byte {
	t.Helper()
	Need(t, program)
	command := exec.Command(program, args...)
	command.Dir = folder
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return out
}

// Must returns a value that set-up code has no way to do without.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Check panics on an error in set-up code.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}

// Write creates a file and the folders above it, and returns its path.
func Write(folder, name string, data []byte) string {
	path := filepath.Join(folder, name)
	Check(os.MkdirAll(filepath.Dir(path), 0o755))
	Check(os.WriteFile(path, data, 0o644))
	return path
}

// Read returns a file's content.
func Read(path ...string) []byte { return Must(os.ReadFile(filepath.Join(path...))) }
