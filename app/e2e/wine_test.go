//go:build dist

package e2e

import (
	"bytes"
	"crypto/sha1"
	"debug/pe"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/text/encoding/unicode"
	"software.sslmate.com/src/go-pkcs12"

	product "github.com/fontseal/fontseal/app/internal/report"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// wine runs a Windows program. Its C: drive and registry last from test to test.
var wine = filepath.Join(kit.Root(), "scripts", "wine")

// windowsProgram unpacks one of the two that are released.
func windowsProgram(t *testing.T, name string) string {
	kit.Need(t, "wine")
	folder := t.TempDir()
	kit.Run(t, folder, "unzip", "-qj", packaged(t, "fontseal-%s-windows-amd64.zip"), "*/"+name)
	return filepath.Join(folder, name)
}

func compileForWindows(t *testing.T, name string) string {
	program := filepath.Join(t.TempDir(), name+".exe")
	kit.Run(t, "", "x86_64-w64-mingw32-gcc", "-municode", "-Wall", "-Werror", "-o", program, "testdata/"+name+".c", "-lcrypt32")
	return program
}

// acmePFX has the password "secret".
func acmePFX() []byte {
	return kit.Must(pkcs12.Legacy.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], "secret"))
}

func TestDistForWindows(t *testing.T) {
	version := kit.Must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String("ProductVersion\x00" + product.Version))
	for name, subsystem := range map[string]uint16{"fontseal.exe": pe.IMAGE_SUBSYSTEM_WINDOWS_GUI, "fontseal-cli.exe": pe.IMAGE_SUBSYSTEM_WINDOWS_CUI} {
		program := windowsProgram(t, name)
		file := kit.Must(pe.NewFile(bytes.NewReader(kit.Read(program))))
		carriesThePage(t, kit.Read(program))
		resources := kit.Must(file.Section(".rsrc").Data())
		if !bytes.Contains(resources, kit.Read(kit.Root(), "assets/icon.png")) || !bytes.Contains(resources, []byte(version)) {
			t.Errorf("%s lacks its icon or its version", name)
		}
		if got := file.OptionalHeader.(*pe.OptionalHeader64).Subsystem; got != subsystem {
			t.Errorf("%s has the subsystem %d, want %d", name, got, subsystem)
		}
		says(t, exits(t, 0, wine, program, "--version"), "version "+product.Version)
	}
	works(t, wine, windowsProgram(t, "fontseal-cli.exe"))
}

func TestDistSignsWithTheWindowsStore(t *testing.T) {
	program := windowsProgram(t, "fontseal-cli.exe")
	store := compileForWindows(t, "store")
	pfx := kit.Write(t.TempDir(), "acme.pfx", acmePFX())
	exits(t, 0, wine, store, pfx)
	defer exits(t, 0, wine, "reg", "delete", `HKCU\Software\Microsoft\SystemCertificates\My`, "/f")
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	exits(t, 0, wine, program, "identity", "import", fmt.Sprintf("windows:%x", sha1.Sum(acme.Cert().Raw)))
	for flag, value := range map[string]string{"--key": "windows:Acme Type", "--identity": "Acme Type"} {
		folder, fonts := writeCopies(t, 3, goregular.TTF)
		exits(t, 0, wine, program, "sign", flag, value, "--timestamp", serveStamps(t), "--in-place", folder)
		kit.SecondOpinion(t, rootFile, true, fonts...)
	}
}

func TestDistOnWindowsExpandsWildcards(t *testing.T) {
	program := windowsProgram(t, "fontseal-cli.exe")
	t.Chdir(t.TempDir())
	for _, name := range []string{"A.ttf", "V[wght].TTF", "B.otf"} {
		kit.Write("fonts", name, goregular.TTF)
	}
	exits(t, 0, wine, program, "sign", "--key", acmeFile, "--in-place", `fonts\*.ttf`)
	says(t, exits(t, 0, wine, program, "verify", "--roots", rootFile, `fonts\*.ttf`), `fonts\A.ttf`, `fonts\V[wght].TTF`)
	says(t, exits(t, 1, wine, program, "verify", "--roots", rootFile, `f*\?.otf`), `fonts\B.otf`)
	says(t, exits(t, 2, wine, program, "verify", `fonts\*.woff`), "no such file")
}

// Wine's CryptMsg functions check the signature over the signed attributes. They
// don't compare the content with its digest, nor the font with the content.
func TestDistSignatureHoldsForCryptMsg(t *testing.T) {
	program := windowsProgram(t, "fontseal-cli.exe")
	folder := t.TempDir()
	checker := compileForWindows(t, "cryptmsg")
	for _, digest := range []string{"sha256", "sha384", "sha512"} {
		font := kit.Write(folder, "font.ttf", goregular.TTF)
		exits(t, 0, wine, program, "sign", "--key", acmeFile, "--digest", digest, "--in-place", font)
		packet := firstPacket(kit.Read(font))
		says(t, exits(t, 0, wine, checker, kit.Write(folder, "packet", packet)), "1.3.6.1.4.1.311.2.1.4 signed by Acme Type")

		packet[len(packet)-1] ^= 1 // without a time stamp, the signature comes last
		says(t, exits(t, 1, wine, checker, kit.Write(folder, "packet", packet)), "the signature does not hold")
	}
}

// firstPacket returns the PKCS#7 data of a font's first signature.
func firstPacket(font []byte) []byte {
	number := binary.BigEndian.Uint32
	record := font[bytes.Index(font, []byte("DSIG")):]
	table := font[number(record[8:]):]
	block := table[number(table[16:]):]
	return block[8:][:number(block[4:])]
}

func TestDistSignsForWindowsWithTheOwnersSecrets(t *testing.T) {
	program := windowsProgram(t, "fontseal-cli.exe")
	t.Setenv("WINDOWS_CERTIFICATE", base64.StdEncoding.EncodeToString(acmePFX()))
	t.Setenv("WINDOWS_CERTIFICATE_PASSWORD", "secret")
	stamper := root.IssueTo(kit.RSAKey(), "Test Stamps", kit.Stamping)
	stamps := kit.NewTSA(t, stamper)
	t.Setenv("WINDOWS_TIMESTAMP", kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/timestamp-reply") // OpenSSL insists
		stamps.Handle(w, r)
	}))
	exits(t, 0, filepath.Join(kit.Root(), "scripts/sign-windows"), program)
	says(t, exits(t, 0, "osslsigncode", "verify", "-CAfile", rootFile, "-TSA-CAfile", rootFile, "-in", program),
		"Acme Type", "Timestamp Server Signature verification: ok", strings.ToUpper(stamper.Cert().SerialNumber.Text(16)))
	exits(t, 0, wine, program, "--version")
}
