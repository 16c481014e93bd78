//go:build linux

package e2e

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"path/filepath"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWithNoDisplayTheWindowPointsToTheCommandLine(t *testing.T) {
	says(t, exits(t, 1, window(t)), "no display", "fontseal-cli")
	t.Setenv("DISPLAY", "unix:"+filepath.Join(t.TempDir(), "none"))
	says(t, exits(t, 1, window(t)), "no display", "fontseal-cli")
}

func TestANewcomerDropsAFontAndSignsItInTheRealWindow(t *testing.T) {
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	d := newDesktop(t)
	font := kit.Write(t.TempDir(), "Gö #1 100%25.ttf", goregular.TTF)
	d.launch()
	d.drop(font)
	d.clickMain()
	d.clickLastInSheet() // "Create a self-signed one"
	d.answer("Newcomer", "secret", "secret")
	d.until("a signed font", func() bool { return !bytes.Equal(kit.Read(font), goregular.TTF) })

	certificate := filepath.Join(t.TempDir(), "newcomer.crt")
	exits(t, 0, cli(t), "identity", "export", "Newcomer", certificate)
	says(t, exits(t, 0, cli(t), "verify", "--roots", certificate, font), "Signed by Newcomer")
}

// useIdentity gives a new profile the test root, a time-stamp server and an identity.
func useIdentity(t *testing.T, key, secret string) {
	home := t.TempDir()
	t.Setenv("FONTSEAL_HOME", home)
	exits(t, 0, cli(t), "trust", "add", "--yes", rootFile)
	exits(t, 0, "env", "FONTSEAL_PASSWORD="+secret, cli(t), "identity", "import", key)
	kit.Write(home, "settings.json", fmt.Appendf(nil, `{"version": 1, "timestampURL": %q}`, serveStamps(t)))
}

func TestADroppedZipIsSealedAndUndoneInTheRealWindow(t *testing.T) {
	useIdentity(t, acmeFile, "secret")
	original := kit.Zip(map[string][]byte{
		"Go/TTF/Regular.ttf": goregular.TTF, "Go/TTF/Bold.ttf": gobold.TTF,
		"Go/web/Small.woff2": kit.PackWOFF2(kit.Tables()...), "Go/Licence.txt": []byte("Terms"),
	})
	zip := kit.Write(t.TempDir(), "Go.zip", original)
	unpacked := t.TempDir()
	d := newDesktop(t)
	stop := d.launch()
	d.drop(zip)
	d.clickMain()
	d.answer("secret")
	d.until("a folder's font and two styles in green", func() bool { return d.marks(green, listIcons) == 3 })

	kit.Run(t, unpacked, "unzip", zip)
	folder := filepath.Join(unpacked, "Go")
	for _, release := range []string{zip, folder} {
		says(t, exits(t, 0, cli(t), "release", "verify", release), "Sealed by Acme Type, and unchanged")
	}
	kit.Run(t, folder, "sha256sum", "--strict", "-c", "SHA256SUMS")
	kit.SecondOpinion(t, rootFile, true, filepath.Join(folder, "TTF/Regular.ttf"), filepath.Join(folder, "TTF/Bold.ttf"))

	stop()
	d.launch()
	d.until("the original, by Undo after a restart", func() bool {
		d.xdotool("key ctrl+z Return") // it asks, since the zip is not open, and does nothing until the last action has been read
		return bytes.Equal(kit.Read(zip), original)
	})
}

func TestOneClickConfirmsEveryRealSignerInTheRealWindow(t *testing.T) {
	home := t.TempDir()
	t.Setenv("FONTSEAL_HOME", home)
	kit.Write(home, "settings.json", []byte(`{"version": 1, "byFolder": true}`)) // for a row for each font
	var roots []*x509.Certificate
	for block, rest := pem.Decode(kit.Read(kit.Shared(t, "corpus/roots.pem"))); block != nil; block, rest = pem.Decode(rest) {
		roots = append(roots, &x509.Certificate{Raw: block.Bytes})
	}
	mirror := kit.NewMirror(t, kit.Read(kit.Shared(t, "cases/files/authroot.stl")), roots...)
	t.Setenv("FONTSEAL_ROOTS_URL", mirror.URL)
	fonts := kit.FilesIn(kit.Shared(t, "corpus/signed"))
	folder := kit.WriteAll(t.TempDir(), fonts)

	d := newDesktop(t)
	d.launch()
	d.drop(folder)
	d.until("a verdict on every font", func() bool { return d.marks(green, listIcons)+d.marks(amber, listIcons) == len(fonts) })
	d.until("the offer", func() bool { return d.marks(amber, bannerIcon) == 1 })
	if asked := mirror.Asked(); len(asked) > 0 || d.marks(green, listIcons) == len(fonts) {
		t.Fatalf("before the click, the mirror was asked for %q and %d fonts are green", asked, d.marks(green, listIcons))
	}
	d.click(bannerButton)
	d.until("every font in green, and no offer", func() bool {
		return d.marks(green, listIcons) == len(fonts) && d.marks(amber, listIcons)+d.marks(amber, bannerIcon) == 0
	})
	exits(t, 0, cli(t), "verify", folder)
}

func TestATokensLoneCertificateIsMendedByADropInTheRealWindow(t *testing.T) {
	t.Setenv("SOFTHSM2_CONF", kit.NewToken(t, t.TempDir(), "Foundry", kit.Party{Key: acme.Key, Certificates: acme.Certificates[:1]}))
	useIdentity(t, "pkcs11:token=Foundry?module-path="+kit.SoftHSM, kit.TokenPIN)
	font := kit.Write(t.TempDir(), "Go.ttf", goregular.TTF)
	d := newDesktop(t)
	d.launch()
	d.drop(font)
	d.clickMain()
	d.until("the warning", func() bool { return d.marks(amber, sheetIcons) == 1 })
	d.drop(kit.Write(t.TempDir(), "Test CA.cer", acme.Certificates[1].Raw))
	d.until("word that the chain is complete", func() bool { return d.marks(green, sheetIcons) == 1 })
	if !bytes.Equal(kit.Read(font), goregular.TTF) {
		t.Fatal("the font was signed before the user agreed")
	}
	d.xdotool("key Return")
	d.answer(kit.TokenPIN)
	d.until("the font in green", func() bool { return d.marks(green, listIcons) == 1 })
	kit.SecondOpinion(t, rootFile, true, font)
}

func TestTheNativeDialogOpensAFont(t *testing.T) {
	home := t.TempDir()
	t.Setenv("FONTSEAL_HOME", home)
	kit.Write(home, "settings.json", []byte(`{"version": 1}`))
	font := kit.Write(t.TempDir(), "Chosen.ttf", goregular.TTF)
	d := newDesktop(t)
	d.launch()
	d.xdotool("key ctrl+o")
	d.await("Open File") // on Linux, package dialog ignores our title
	d.rest()
	d.xdotool("type --delay 40 %s", font)
	d.rest()
	d.xdotool("key Return")
	d.until("the font among the recent files", func() bool { return bytes.Contains(kit.Read(home, "settings.json"), []byte("Chosen.ttf")) })
}
