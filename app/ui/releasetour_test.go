package ui

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomediumitalic"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// goRelease is six styles in three formats. One web font has the given version.
func goRelease(webBold string) map[string][]byte {
	files := map[string][]byte{"Go/Licence.txt": []byte("Terms"), "Go/Specimen.pdf": []byte("%PDF-1.7")}
	for style, font := range map[string][]byte{
		"Regular": goregular.TTF, "Medium": gomedium.TTF, "Bold": gobold.TTF,
		"Italic": goitalic.TTF, "Medium Italic": gomediumitalic.TTF, "Bold Italic": gobolditalic.TTF,
	} {
		name, tables := "Go-"+strings.ReplaceAll(style, " ", ""), tablesOf(font, "Go Sans", style, "Version 2.010")
		files["Go/TTF/"+name+".ttf"] = kit.Font(tables...)
		files["Go/WOFF/"+name+".woff"] = kit.WOFF(kit.Font(tables...), "", "")
		if style == "Bold" {
			tables = tablesOf(font, "Go Sans", style, webBold)
		}
		files["Go/WOFF2/"+name+".woff2"] = kit.PackWOFF2(tables...)
	}
	return files
}

func TestTourOfARelease(t *testing.T) { tour(t, releaseTour) }

func releaseTour(h *harness) {
	h.asAcme()
	answers, tsa := make(chan struct{}, 8), kit.NewTSA(h, stamper)
	h.stampAt(kit.Serve(h, func(w http.ResponseWriter, r *http.Request) {
		<-answers
		tsa.Handle(w, r)
	}))
	path := h.write("Go Sans 2.010.zip", kit.Zip(goRelease("Version 2.008")))
	h.drop(path)
	h.shot("release", "Ready to seal: 18 fonts and 2 other files.", "1 web font is version 2.008", "Customers will see “Sealed by Acme Type”, time-stamped.")

	h.write("Go Sans 2.010.zip", kit.Zip(goRelease("Version 2.010")))
	h.drop(path)
	h.lacks("2.008")
	h.pressAndGoOn("Seal release")
	for range 5 {
		answers <- struct{}{}
	}
	h.until("some progress", func() bool { return h.w.Jobs.Busy() && h.w.bar.bar.fraction > 0 })
	h.shot("sealing", "Sealing…", "[Cancel]")
	h.do(func() { close(answers) })
	h.shot("sealed", "Sealed by Acme Type, and unchanged.", "[Undo “Seal Go Sans 2.010.zip”]")
	h.click("Go-Bold.woff2", 0)
	h.shot("sealed-woff2", "This goes by the seal of its release")
	h.lacks("[Sign this font]") // which would break the seal
	h.menu("Clear the List")

	download := kit.Unzip(kit.Read(path))
	delete(download, "Go/TTF/Go-Italic.ttf")
	download["Go/Licence.txt"], download["Go/Install.exe"] = []byte("Other terms"), []byte("MZ")
	download["Go/WOFF2/Go-Bold.woff2"] = download["Go/WOFF2/Go-Medium.woff2"]
	h.drop(filepath.Join(kit.WriteAll(h.dir, download), "Go"))
	h.shot("release-changed", "Changed after it was sealed.", "2 files were changed", "<Licence.txt>", "1 file is missing", "Go-Italic.ttf", "1 file was added", "Install.exe")
	h.menu("Clear the List")

	h.drop(h.write("Cut off.zip", kit.Read(path)[:5000]))
	h.shot("release-damaged", "This release can't be checked.")
	h.lacks("label")

	h.menu("Clear the List")
	h.drop(path)
	h.menu("Trusted Certificates")
	h.press("Stop trusting this one")
	h.key(fyne.KeyEscape)
	h.shot("sealed-by-you", "Sealed by you, and unchanged.", "[Publish a check page…]")
	h.menu("Publish a Check Page")
	h.shot("publish", "Publish a check page")
	h.do(h.w.TopSheet().Close)
	h.menu("Identities")
	h.press("Delete…")
	h.press("Delete")
	h.shot("sealed-unconfirmed", "Sealed and unchanged, but the signer can't be confirmed.")
}
