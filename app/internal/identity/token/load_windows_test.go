//go:build cgo && amd64

package token

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/miekg/pkcs11"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// Each folder gets a process of its own: a DLL that is loaded is found from then
// on, and can't be deleted.
func TestADriverFindsTheDLLsBesideIt(t *testing.T) {
	const variable = "FONTSEAL_TEST_DRIVER"
	if path := os.Getenv(variable); path != "" {
		if pkcs11.New(path) != nil {
			t.Fatal("the driver loads unaided, so this test shows nothing")
		}
		kit.Must(loadDriver(path))
		return
	}
	for _, name := range []string{"Yubico PIV Tool", "Драйверы"} {
		folder := filepath.Join(t.TempDir(), name)
		kit.Check(os.CopyFS(folder, os.DirFS("testdata/beside")))
		t.Setenv(variable, filepath.Join(folder, "driver.dll"))
		if out, err := exec.Command(kit.Must(os.Executable()), "-test.run", t.Name()).CombinedOutput(); err != nil {
			t.Errorf("in %s: %v\n%s", name, err, out)
		}
	}
}
