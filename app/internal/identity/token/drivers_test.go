package token

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestDriversAreFoundWhereTheirInstallersPutThem(t *testing.T) {
	t.Setenv("SystemRoot", "/Windows")
	t.Setenv("ProgramFiles", "/Program Files")
	for system, paths := range map[string][]string{
		"linux": {
			"/usr/lib/x86_64-linux-gnu/libykcs11.so", "/usr/lib64/crypto3PKCS/libcrypto3PKCS.so", "/opt/proCertumCardManager/sc30pkcs11-3.0.6.68-MS.so",
			"/opt/SimplySignDesktop/SimplySignPKCS_64-MS-1.0.20.so", "/usr/lib64/pkcs11/opensc-pkcs11.so",
		},
		"darwin": {
			"/usr/local/lib/libeTPkcs11.dylib", "/opt/homebrew/lib/libykcs11.dylib", "/usr/local/lib/libcrypto3PKCS.dylib",
			"/usr/local/lib/libSimplySignPKCS.dylib", "/Library/OpenSC/lib/opensc-pkcs11.so",
		},
		"windows": {"/Program Files/Yubico/Yubico PIV Tool/bin/libykcs11.dll", "/Windows/System32/crypto3PKCS.dll", "/Windows/System32/SimplySignPKCS.dll"},
	} {
		var want []string
		disk := t.TempDir()
		for _, path := range paths {
			want = append(want, kit.Write(disk, path, nil))
			kit.Write(filepath.Dir(want[0]), "libother"+filepath.Ext(path), nil)
		}
		if got := placesOn(system).installed(disk); !slices.Equal(got, want) {
			t.Errorf("%s has %q", system, got)
		}
	}
}

func TestADriverWithLinksToItIsFoundOnce(t *testing.T) {
	disk := t.TempDir()
	file := kit.Write(disk, "usr/lib64/crypto3PKCS/sc30pkcs11-3.0.6.68-MS.so", nil)
	link := filepath.Join(filepath.Dir(file), "libcrypto3PKCS.so")
	kit.Symlink(t, file, link)
	if got := placesOn("linux").installed(disk); !slices.Equal(got, []string{link}) { // whose name outlasts an update
		t.Errorf("got %q", got)
	}
}

func TestADriverIsStoredByItsWholePath(t *testing.T) {
	folder := kit.TempDir(t)
	t.Chdir(folder)
	for given, want := range map[string]string{"mine.so": kit.Write(folder, "mine.so", nil), "libsystem.so": "libsystem.so"} {
		if got := kit.Must(uri{"module-path": given}.modules()); !slices.Equal(got, []string{want}) {
			t.Errorf("%s gives %q", given, got)
		}
	}
}

func TestADriverThatIsNotWellKnownIsFoundByName(t *testing.T) {
	disk := t.TempDir()
	want := kit.Write(disk, "usr/lib64/pkcs11/libkmsp11.so", nil)
	if got := placesOn("linux").named("kmsp11").installed(disk); !slices.Equal(got, []string{want}) {
		t.Errorf("got %q", got)
	}
	for _, name := range []string{"no-such-driver", "*"} {
		if _, err := (uri{"module-name": name}).modules(); err == nil || !strings.Contains(err.Error(), "no driver named") {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
