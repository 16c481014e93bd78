package ui

import (
	"bytes"
	"crypto/x509"
	"encoding/binary"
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
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// shot checks that a state says what it should and fits the window, and takes
// its picture if the window is real.
func (h *harness) shot(name string, says ...string) {
	h.Helper()
	h.sees(says...)
	for _, b := range find[*widgets.Button](h) {
		h.onUI(func() {
			if right := h.w.App.Driver().AbsolutePositionForObject(b).X + b.Size().Width; right > windowSize.Width || b.Size().Width+1 < b.MinSize().Width {
				h.Errorf("in %s, the button %q is clipped", name, b.Text)
			}
		})
	}
	h.onUI(func() {
		if s := h.w.TopSheet(); h.w.Canvas().Size() != windowSize || s != nil && s.Popup.MinSize().Width > s.Width {
			h.Errorf("%s does not fit: the window is %v", name, h.w.Canvas().Size())
		}
	})
	if screenshots != "" {
		time.Sleep(600 * time.Millisecond) // for animations to end
		kit.Run(h, "", "import", "-window", appName, "-strip", "-define", "png:compression-level=9", filepath.Join(screenshots, name+h.suffix+".png"))
	}
}

// tablesOf returns a font's tables. names, if given, are its family, style and version.
func tablesOf(font []byte, names ...string) (tables []kit.Table) {
	parsed := kit.Must(sfnt.Parse(font))
	for _, t := range parsed.Members()[0].Tables {
		data := slices.Clone(parsed.Data(t))
		if t.Tag == "head" {
			clear(data[8:12])
		}
		if t.Tag == "name" && len(names) > 0 {
			data = nameTable(names)
		}
		tables = append(tables, kit.Table{Tag: t.Tag, Data: data})
	}
	return tables
}

func nameTable(names []string) []byte {
	records, units := []uint16{0, uint16(len(names)), uint16(6 + 12*len(names))}, []uint16{}
	for i, name := range names {
		encoded := utf16.Encode([]rune(name))
		records = append(records, 3, 1, 0x409, []uint16{1, 2, 5}[i], uint16(2*len(encoded)), uint16(2*len(units)))
		units = append(units, encoded...)
	}
	return kit.Must(binary.Append(nil, binary.BigEndian, append(records, units...)))
}

// writeFamily writes a folder with a font of every verdict.
func (h *harness) writeFamily(stamps *dsig.TimestampServer) {
	good := dsig.SignOptions{Stamper: &dsig.Stamper{Server: *stamps}, Description: "Go Bold", URL: "https://example.com/fonts"}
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
		"Go-BoldItalic.ttf":     signedBy(kit.Party{}.Issue("Faraway Type"), gobolditalic.TTF, dsig.SignOptions{}),
		"Go-Italic.ttf":         changed,
		"Go-Medium.ttf":         append(broken, "stray"...),
		"Go-MediumItalic.ttf":   kit.Must(dsig.AddPlaceholder(kit.Must(sfnt.Parse(gomediumitalic.TTF)))).Bytes(),
		"Go-Regular.ttf":        goregular.TTF,
		"Go-Smallcaps.ttf":      gosmallcaps.TTF[:90000],
		"GoMono.ttc":            kit.Collection(tablesOf(gomono.TTF), tablesOf(gomonobold.TTF)),
		"GoMono-Italic.ttf":     signedBy(withdrawn, gomonoitalic.TTF, dsig.SignOptions{}),
		"GoMono-BoldItalic.ttf": bytes.Replace(signedBy(rival, gomonobolditalic.TTF, dsig.SignOptions{Description: "A"}), []byte{0x80, 2, 0, 'A'}, []byte{0x80, 2, 0, 'B'}, 1),
		"web/Go-Regular.woff":   kit.WOFF(goregular.TTF, "", ""),
		"web/Go-Regular.woff2":  kit.PackWOFF2(tablesOf(goregular.TTF)...),
		"Заголовочный-Сверхширокий-Полужирный-Курсив-Дисплей.ttf": kit.Font(tablesOf(gobolditalic.TTF, "Заголовочный Сверхширокий Полужирный Курсив Дисплей")...),
	} {
		h.write("Go/"+name, data)
	}
}

// tour runs one from an empty profile. "make screenshots" runs the tours in the
// real window, and in the dark theme too.
func tour(t *testing.T, visit func(*harness)) {
	themes := map[string]string{"Light": ""}
	if screenshots != "" {
		themes["Dark"] = "-dark"
	}
	for theme, suffix := range themes {
		t.Run(theme, func(t *testing.T) {
			h := newHarness(t)
			h.suffix = suffix
			h.menu(theme)
			visit(h)
		})
	}
}

func TestTourOfANewcomer(t *testing.T) { tour(t, newcomersTour) }
func TestTourOfVerdicts(t *testing.T)  { tour(t, verdictsTour) }

func newcomersTour(h *harness) {
	h.shot("empty", "Drop a release here")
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
	h.shot("self-signed", "Signed by you.", "1 signed")
	h.menu("Clear the List")

	h.drop(h.write("acme.pfx", kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], password))))
	h.fill("wrong")
	h.press("Continue")
	h.shot("import-password", "acme.pfx: the password is wrong")
	h.fill(password)
	h.press("Continue")
	h.shot("import", "Acme Type")
	h.press("Use it")
	h.drop(h.write("example-root.pem", root.CertPEM()))
	h.shot("import-certificate-alone", "A root goes into no signature")
	h.press("Trust it instead")
	h.shot("trust-one", "SHA-256")
	h.press("Trust")
	h.drop(h.write("signed.ttf", signedBy(acme, goregular.TTF, dsig.SignOptions{})))
	h.sees("Signed by Acme Type.")
}

func verdictsTour(h *harness) {
	stamps := &dsig.TimestampServer{URL: serveStamps(h.T)}
	h.writeFamily(stamps)
	h.asAcme()
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.AllowPrivate = true }) })

	h.drop(filepath.Join(h.dir, "Go"))
	h.shot("not-ready", "Not ready to seal", "Export it again")
	h.click("Go-Bold.", 0)
	h.shot("font", "Signed by Acme Type.\n[Certificate]\nUnchanged since", "1 placeholder, 5 unsigned, 1 to repair")
	h.press("Acme Type") // the identities beside the Sign button
	h.shot("identity-menu")
	h.do(func() { h.w.Canvas().Overlays().Top().Hide() })
	buttons := find[*widgets.Button](h)
	h.do(buttons[slices.IndexFunc(buttons, func(b *widgets.Button) bool { return b.Text == "Acme Type" && b != h.w.toolbar.identity })].OnTapped)
	h.shot("certificate", "Name\nAcme Type\nOrganisation\nAcme Type Ltd\nPlace\nLeeds, GB\n", "code signing")
	h.lacks("CN=")
	h.key(fyne.KeyEscape)
	h.menu("About the Font")
	h.shot("about-font", "Bigelow & Holmes", "Installable")
	h.menu("Signatures")
	h.click("Go-BoldItalic", 0)
	h.shot("self-signed-stranger", "no one else vouches for the name", "[Trust this signer…]")
	h.menu("Get Microsoft's Roots")
	h.shot("fetch-roots", "Download and trust")
	h.key(fyne.KeyEscape)
	h.click("GoMono-Italic", 0)
	h.menu("Check Revocation")
	h.shot("revoked", "was revoked on", "could not be checked")
	for name, says := range map[string]string{
		"Go-MediumItalic": "Older versions of Microsoft Office", "Go-Smallcaps": "cut short", "GoMono-BoldItalic": "does not hold",
		"woff2": "cannot carry a DSIG", "Заголовочный-": "Not signed",
	} {
		h.click(name, 0)
		h.shot("verdict-"+name, says)
	}
	h.click("Go-Italic", 0)
	h.menu("Tables")
	h.shot("modified", "style and embedding settings differ", "changed")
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

	h.menu("Signatures")
	h.drop(filepath.Join(h.dir, "Go"))
	h.sees("1 revoked") // a look without the network must not clear it
	h.do(h.w.signers.LockAll)
	h.stampAt(stamps.URL)
	h.press("Sign 8 fonts")
	h.shot("review", "“Faraway Type”", "“Former Foundry”", "2 files will lose the signature of “Other Foundry”")
	repair := find[*widget.Check](h)[1]
	h.do(func() { repair.SetChecked(true) })
	h.press("Sign")
	h.fill("wrong")
	h.key(fyne.KeyReturn)
	h.shot("unlock", "The password is wrong")
	h.fill(password)
	h.key(fyne.KeyReturn)
	h.press("Details…")
	h.shot("summary", "8 signed, 5 refused")
	h.key(fyne.KeyEscape)
	h.click("woff2", 0)
	h.shot("label", "Signed by Acme Type", "This goes by its label", "Browsers don't check labels")
}
