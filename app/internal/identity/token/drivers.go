package token

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Modules returns the well-known PKCS#11 drivers that are installed: SafeNet,
// YubiKey, Certum, OpenSC and SoftHSM.
func Modules() (found []string) {
	folders := []string{"/usr/lib", "/usr/lib64", "/usr/lib/*-linux-gnu", "/usr/lib/softhsm", "/usr/lib64/pkcs11", "/usr/local/lib", "/opt/homebrew/lib", "/Library/OpenSC/lib"}
	names := []string{"libeTPkcs11.so", "libeTPkcs11.dylib", "libykcs11.so", "libykcs11.dylib", "sc30pkcs11*.so", "opensc-pkcs11.so", "libsofthsm2.so"}
	if runtime.GOOS == "windows" {
		programs := os.Getenv("ProgramFiles")
		folders = []string{os.Getenv("SystemRoot") + `\System32`, programs + `\Yubico\Yubico PIV Tool\bin`, programs + `\OpenSC Project\OpenSC\pkcs11`}
		names = []string{"eTPKCS11.dll", "libykcs11.dll", "crypto3PKCS.dll", "opensc-pkcs11.dll"}
	}
	seen := map[string]bool{}
	for _, name := range names {
		for _, folder := range folders {
			paths, _ := filepath.Glob(filepath.Join(folder, name))
			for _, path := range paths {
				if file := safefile.Resolve(path); !seen[file] {
					seen[file], found = true, append(found, path)
				}
			}
		}
	}
	return found
}
