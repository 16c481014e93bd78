package token

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/fontseal/fontseal/app/internal/safefile"
)

// places says where drivers are installed. Both lists may hold patterns.
type places struct {
	folders []string
	names   []string // a maker's own driver comes before OpenSC's, which shows the same token
}

// placesOn knows the drivers of SafeNet, YubiKey, Certum, SimplySign, OpenSC and SoftHSM.
func placesOn(system string) places {
	switch system {
	case "windows":
		programs := os.Getenv("ProgramFiles")
		return places{
			[]string{os.Getenv("SystemRoot") + "/System32", programs + "/Yubico/Yubico PIV Tool/bin", programs + "/OpenSC Project/OpenSC/pkcs11"},
			[]string{"eTPKCS11.dll", "libykcs11.dll", "crypto3PKCS.dll", "SimplySignPKCS.dll", "opensc-pkcs11.dll"},
		}
	case "darwin":
		return places{
			[]string{"/usr/local/lib", "/opt/homebrew/lib", "/Library/OpenSC/lib", "/usr/local/lib/softhsm", "/opt/homebrew/lib/softhsm"},
			[]string{"libeTPkcs11.dylib", "libykcs11.dylib", "libcrypto3PKCS.dylib", "libSimplySignPKCS.dylib", "opensc-pkcs11.so", "libsofthsm2.so"},
		}
	}
	return places{
		[]string{
			"/usr/lib", "/usr/lib64", "/usr/lib/*-linux-gnu", "/usr/local/lib", "/usr/lib*/pkcs11", "/usr/lib/*-linux-gnu/pkcs11",
			"/usr/lib*/crypto3PKCS", "/opt/proCertumCardManager", "/opt/SimplySignDesktop", "/usr/lib/softhsm",
		},
		[]string{"libeTPkcs11.so", "libykcs11.so", "libcrypto3PKCS.so", "sc30pkcs11*.so", "SimplySignPKCS*.so", "opensc-pkcs11.so", "libsofthsm2.so"},
	}
}

// Modules returns the well-known PKCS#11 drivers that are installed.
func Modules() []string { return placesOn(runtime.GOOS).installed("") }

// named looks instead for what RFC 7512's module-name means: a library's name
// without the system's affixes.
func (p places) named(name string) places {
	p.names = nil
	for _, extension := range extensions {
		p.names = append(p.names, name+extension, "lib"+name+extension)
	}
	return p
}

var extensions = []string{".so", ".dylib", ".dll"}

// installed returns each file once, whatever links there are to it.
func (p places) installed(under string) (found []string) {
	seen := map[string]bool{}
	for _, name := range p.names {
		for _, folder := range p.folders {
			paths, _ := filepath.Glob(filepath.Join(under, folder, name))
			for _, path := range paths {
				if file := safefile.Resolve(path); !seen[file] {
					seen[file] = true
					found = append(found, path)
				}
			}
		}
	}
	return found
}
