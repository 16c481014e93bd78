package ui

import (
	"bytes"
	"crypto/x509"
	"encoding/binary"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"testing"
	"time"
	"unicode/utf16"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/crypto/ocsp"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomediumitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/gomonobold"
	"golang.org/x/image/font/gofont/gomonobolditalic"
	"golang.org/x/image/font/gofont/gomonoitalic"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/gofont/gosmallcaps"
	"software.sslmate.com/src/go-pkcs12"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// shot checks that a state says what it should and fits the window, and takes
// its picture if the window is real.
func (h *harness) shot(name string, says ...string) {
	h.Helper()
	h.sees(says...)
	for _, b := range find[*button](h) {
		h.onUI(func() {
			if right := h.w.app.Driver().AbsolutePositionForObject(b).X + b.Size().Width; right > windowSize.Width || b.Size().Width+1 < b.MinSize().Width {
				h.Errorf("in %s, the button %q is clipped", name, b.Text)
			}
		})
	}
	h.onUI(func() {
		if s := h.w.topSheet(); h.w.Canvas().Size() != windowSize || s != nil && s.popup.MinSize().Width > sheetWidth {
			h.Errorf("%s does not fit: the window is %v", name, h.w.Canvas().Size())
		}
	})
	if screenshots != "" {
		time.Sleep(600 * time.Millisecond) // for animations to end
		kit.Run(h, "", "import", "-window", appName, "-strip", "-define", "png:compression-level=9", filepath.Join(screenshots, name+".png"))
	}
}

// tablesOf returns a font's tables, with another name if one is given.
func tablesOf(font []byte, name string) (tables []kit.Table) {
	parsed := kit.Must(sfnt.Parse(font))
	for _, t := range parsed.Members()[0].Tables {
		data := slices.Clone(parsed.Data(t))
		if t.Tag == "head" {
			clear(data[8:12])
		}
		if units := utf16.Encode([]rune(name)); t.Tag == "name" && name != "" {
			data = kit.Must(binary.Append(nil, binary.BigEndian, append([]uint16{0, 1, 18, 3, 1, 0x409, 1, uint16(2 * len(units)), 0}, units...)))
		}
		tables = append(tables, kit.Table{Tag: t.Tag, Data: data})
	}
	return tables
}

// writeFamily writes a folder with a font of every verdict.
func (h *harness) writeFamily(stamps *dsig.TimestampServer) {
	good := dsig.SignOptions{Timestamp: stamps, Description: "Go Bold", URL: "https://example.com/fonts"}
	changed := signedBy(rival, goitalic.TTF, good)
	at, _ := kit.Place(changed, "OS/2")
	changed[at+5]++
	broken := slices.Clone(gomedium.TTF)
	kit.Record(broken, "glyf")[5]++
	var withdrawn kit.Party
	answers := kit.Serve(h, func(w http.ResponseWriter, _ *http.Request) {
		answer := ocsp.Response{Status: ocsp.Revoked, SerialNumber: withdrawn.Cert().SerialNumber, RevokedAt: time.Now().AddDate(0, -2, 0)}
		_, _ = w.Write(kit.Must(ocsp.CreateResponse(root.Cert(), root.Cert(), answer, root.Key)))
	})
	withdrawn = root.Issue("Former Foundry", func(c *x509.Certificate) { c.OCSPServer = []string{answers} })
	for name, data := range map[string][]byte{
		"Go-Bold.ttf":           signedBy(acme, gobold.TTF, good),
		"Go-BoldItalic.ttf":     signedBy(kit.NewRoot("Faraway Root Authority").Issue("Faraway CA", kit.CA).Issue("Faraway Type"), gobolditalic.TTF, dsig.SignOptions{}),
		"Go-Italic.ttf":         changed,
		"Go-Medium.ttf":         append(broken, "stray"...),
		"Go-MediumItalic.ttf":   kit.Must(dsig.AddPlaceholder(kit.Must(sfnt.Parse(gomediumitalic.TTF)))).Bytes(),
		"Go-Regular.ttf":        goregular.TTF,
		"Go-Smallcaps.ttf":      gosmallcaps.TTF[:90000],
		"GoMono.ttc":            kit.Collection(tablesOf(gomono.TTF, ""), tablesOf(gomonobold.TTF, "")),
		"GoMono-Italic.ttf":     signedBy(withdrawn, gomonoitalic.TTF, dsig.SignOptions{}),
		"GoMono-BoldItalic.ttf": bytes.Replace(signedBy(rival, gomonobolditalic.TTF, dsig.SignOptions{Description: "A"}), []byte{0x80, 2, 0, 'A'}, []byte{0x80, 2, 0, 'B'}, 1),
		"web/Go-Regular.woff":   kit.WOFF(goregular.TTF, "", ""),
		"web/Go-Regular.woff2":  kit.WOFF2(),
		"Заголовочный-Сверхширокий-Полужирный-Курсив-Дисплей.ttf": kit.Font(tablesOf(gobolditalic.TTF, "Заголовочный Сверхширокий Полужирный Курсив Дисплей")...),
	} {
		h.write("Go/"+name, data)
	}
}

// TestTour visits every state at 1000×640, from an empty profile. "make
// screenshots" runs it in the real window.
func TestTour(t *testing.T) {
	h := newHarness(t)
	stamper := root.Issue("Example Time Stamps", kit.Stamping)
	stamps := &dsig.TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, stamper).Handle)}
	h.writeFamily(stamps)
	h.menu("Light")
	h.shot("empty", "Drop fonts or a folder here")
	h.press("Try it with a sample")
	h.shot("sample", "Not signed.")
	h.press("Sign 1 font")
	h.shot("who-is-signing", "It does not prove who you are")
	h.press("Create a self-signed")
	h.fill("My Foundry", password, "typo")
	h.press("Create")
	h.shot("create", "The two passwords differ")
	h.fill("My Foundry", password, password)
	h.press("Create")
	h.shot("self-signed", "certificate is self-signed", "1 signed")
	h.press("Trust this signer")
	h.shot("trust-one", "SHA-256")
	h.press("Trust")
	h.sees("Signed by My Foundry")
	h.menu("Clear the List")

	h.drop(kit.Write(t.TempDir(), "acme.pfx", kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], password))))
	h.fill("wrong")
	h.press("Continue")
	h.shot("import-password", "acme.pfx: the password is wrong")
	h.fill(password)
	h.press("Continue")
	h.shot("import", "Acme Type")
	h.press("Use it")
	h.drop(kit.Write(t.TempDir(), "example-root.pem", root.CertPEM()))
	h.shot("import-certificate-alone", "no private key")
	h.press("Trust it instead")
	h.press("Trust")
	h.do(func() { h.w.changeSettings(func(s *profile.Settings) { s.AllowPrivate = true }) })

	h.drop(filepath.Join(h.dir, "Go"))
	h.shot("family", "Signed by Acme Type.\nUnchanged since", "1 placeholder, 5 unsigned, 1 to repair")
	h.press("Acme Type") // the identities beside the Sign button
	h.shot("identity-menu")
	h.do(func() { h.w.Canvas().Overlays().Top().Hide() })
	h.press("Example Code Signing CA")
	h.shot("certificate", "certificate authority")
	h.key(fyne.KeyEscape)
	h.menu("About the Font")
	h.shot("about-font", "Bigelow & Holmes", "Installable")
	h.menu("Signatures")
	h.click("Go-BoldItalic", 0)
	h.shot("untrusted", "“Faraway Root Authority” is not among the trusted roots")
	h.menu("Get Microsoft's Roots")
	h.shot("fetch-roots", "Download and trust")
	h.key(fyne.KeyEscape)
	h.click("GoMono-Italic", 0)
	h.menu("Check Revocation")
	h.shot("revoked", "was revoked on", "could not be checked")
	for name, says := range map[string]string{
		"Go-MediumItalic": "Older versions of Microsoft Office", "Go-Smallcaps": "cut short", "GoMono-BoldItalic": "does not hold",
		"woff2": "cannot carry a DSIG", "Заголовочный": "Not signed",
	} {
		h.click(name, 0)
		h.shot("verdict-"+name, says)
	}
	h.click("Go-Italic", 0)
	h.menu("Tables")
	h.shot("modified", "checksums point to the table “OS/2”", "wrong")
	h.click("GoMono.ttc", 0)
	h.shot("collection", "TrueType outlines")
	h.click("Go-Medium.", 0)
	h.menu("Integrity")
	h.shot("integrity", "stray byte", "may be real damage")
	h.press("Repair and sign")
	h.shot("repair", "Drop bytes that belong to no table", "may be real damage")
	h.key(fyne.KeyEscape)

	for _, item := range []string{"Settings…", "Identities…", "Trusted Certificates…", "Add a Placeholder…", "About FontSeal"} {
		h.menu(item)
		h.shot("dialog-" + item[:5])
		h.key(fyne.KeyEscape)
	}
	h.menu("Identities…")
	h.press("Delete…")
	h.shot("delete", "for good")
	h.key(fyne.KeyEscape)

	h.menu("Dark")
	h.menu("Signatures")
	h.drop(filepath.Join(h.dir, "Go"))
	h.sees("1 revoked") // a look without the network must not clear it
	h.shot("family-dark", "Signed by Acme Type")
	h.do(func() {
		h.w.lock(h.w.identity())
		h.w.changeSettings(func(s *profile.Settings) { s.TimestampURL = stamps.URL })
	})
	h.press("Sign 11 fonts")
	h.shot("review", "“Faraway Type”, “Former Foundry”, “Other Foundry”. Those signatures")
	repair := find[*widget.Check](h)[1]
	h.do(func() { repair.SetChecked(true) })
	h.press("Sign")
	h.fill("wrong")
	h.key(fyne.KeyReturn)
	h.shot("unlock", "The password is wrong")
	h.fill(password)
	h.key(fyne.KeyReturn)
	h.shot("summary", "7 signed, 4 left alone, 1 refused")
	h.key(fyne.KeyEscape)
	h.click("woff2", 0)
	h.shot("label", "Signed by Acme Type", "verdict on its label", "Browsers don't check labels")
	h.drop(h.write("release.zip", []byte("PK\x03\x04")))
	h.shot("zip", "a zip archive", "[Give it a signed label]")

	h.menu("Clear the List")
	h.shot("empty-dark", "[Undo “Sign” (7 files)]")
	h.menu("Light")
	for i := range 40 {
		h.write(fmt.Sprintf("Many/Go-%02d.ttf", i), goregular.TTF)
	}
	h.drop(filepath.Join(h.dir, "Many"))
	answers, tsa := make(chan struct{}, 40), kit.NewTSA(t, stamper)
	slow := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		<-answers
		tsa.Handle(w, r)
	})
	h.do(func() { h.w.changeSettings(func(s *profile.Settings) { s.TimestampURL = slow }) })
	sign := h.buttonFor("Sign 40 fonts")
	h.onUI(func() { sign.Tapped(nil) })
	for range 16 {
		answers <- struct{}{}
	}
	h.until("some progress", func() bool { return h.w.bar.bar.Value > 0 })
	h.shot("busy", "Signing…", "[Cancel]")
	h.press("Cancel")
	close(answers)
	h.shot("cancelled", "cancelled")
}
