package ui

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTourOfACheckPage(t *testing.T) { tour(t, checkPageTour) }

// The tour ends with a page after "go generate", and with the reason for none
// in a checkout that has not had it.
func checkPageTour(h *harness) {
	open := h.w.page.ShowForm
	h.do(open)
	h.press("Write the page")
	h.sees("needs a signer")
	h.press("Cancel")

	first := kit.Party{}.Issue("My First Try")
	h.signAs(first)
	h.asAcme()
	h.do(open)
	h.drop(h.write("notes.txt", []byte("No certificate.")))
	h.sees("holds no certificate")
	earlier := kit.Party{}.Issue("Acme of Old", kit.Valid(-2*kit.Year, -kit.Year))
	h.drop(h.write("earlier.crt", earlier.CertPEM()))
	h.pressAndPick("Choose…", h.dir)
	h.shot("page-dialog", "Acme Type, until", "Acme of Old, until", "My First Try, until")
	for _, signer := range find[*widget.Check](h) {
		if strings.Contains(signer.Text, ", until ") && !signer.Checked {
			h.Errorf("%s is not ticked", signer.Text)
		}
	}

	h.press("Write the page")
	folder := filepath.Join(h.dir, "check")
	if checkpage.Available() != nil {
		if _, err := os.Stat(folder); err == nil {
			h.Error("a folder was made for no page")
		}
		h.sees("built without the check page")
		return
	}
	h.shot("page-published", "Upload that folder", "only its time-stamped signatures will pass")
	var published []string
	for _, name := range []string{"certificate.crt", "certificate-2.crt", "certificate-3.crt"} {
		published = append(published, string(kit.Read(folder, name)))
	}
	for _, p := range []kit.Party{first, acme, earlier} {
		if !slices.Contains(published, string(certfile.EncodePEM(p.Cert()))) {
			h.Errorf("the page lacks the certificate of %s", p.Cert().Subject)
		}
	}
	h.press("Show Folder")
	h.wantShown(filepath.Join(folder, "index.html"))
}

func TestTourOfAPageThatWouldLoseCertificates(t *testing.T) { tour(t, earlierPageTour) }

func earlierPageTour(h *harness) {
	folder := filepath.Join(h.dir, "check")
	kit.Check(os.CopyFS(folder, os.DirFS(filepath.Join(kit.Root(), "app/e2e/testdata/43c48f3/page"))))
	first, second := kit.Read(folder, "certificate.crt"), kit.Read(folder, "certificate-2.crt")
	h.asAcme()
	h.trustRoot()
	h.do(h.w.page.ShowForm)
	h.sees("You added these roots for yourself")
	if boxes := find[*widget.Check](h); boxes[len(boxes)-1].Checked {
		h.Error("a root that the user added would be published unasked")
	}
	h.pressAndPick("Choose…", h.dir)
	h.press("Write the page")
	h.shot("page-disowns", "has 2 certificates that the new page lacks", "Keep “")
	if checkpage.Available() != nil {
		return
	}
	untick := find[*widget.Check](h)[0]
	h.do(func() { untick.SetChecked(false) })
	h.press("Write the page")
	h.sees("Upload that folder", "no roots for time stamps")
	if kept := kit.Read(folder, "certificate-2.crt"); !bytes.Equal(kept, second) || bytes.Equal(kit.Read(folder, "certificate.crt"), first) {
		h.Error("the page does not have just the certificate that stayed ticked")
	}
}

func TestTourOfAPageThatIsRemembered(t *testing.T) { tour(t, rememberedPageTour) }

func rememberedPageTour(h *harness) {
	folder := filepath.Join(h.dir, "site", "check")
	kit.Check(os.CopyFS(folder, os.DirFS(filepath.Join(kit.Root(), "app/e2e/testdata/43c48f3/page"))))
	newcomer := kit.Party{}.Issue("Acme Anew")
	font := h.write("Bold.ttf", signedBy(newcomer, goregular.TTF, dsig.SignOptions{}))
	h.signAs(kit.Party{}.Issue("Left Out"))
	h.signAs(newcomer)
	h.do(func() {
		h.w.ChangeSettings(func(s *profile.Settings) { s.Page = folder })
		h.w.page.Load()
	})
	h.drop(font)
	h.shot("page-out-of-date", "Your check page is out of date", "until you publish a check page")
	h.do(h.w.page.ShowForm)
	h.shot("page-again", "Acme Anew, until")
	signers := find[*widget.Check](h)
	if len(signers) != 4 {
		h.Errorf("%d signers are offered, of two on the page and two identities", len(signers))
	}
	for _, signer := range signers {
		if signer.Checked == strings.HasPrefix(signer.Text, "Left Out") {
			h.Errorf("%s: ticked is %t", signer.Text, signer.Checked)
		}
	}
	if checkpage.Available() != nil {
		return
	}
	h.press("Write the page")
	h.press("Close")
	h.shot("page-known", "Customers can confirm on your check page", "Undo “Publish check”")
	h.lacks("out of date")
	h.lacks("Publish a check page")

	h.press("Undo “Publish check”")
	h.press("Undo")
	h.sees("Your check page is out of date")
	h.press("Publish again…")
	h.press("Write the page")
	h.press("Close")

	// Only a public release leaves the page behind.
	release := filepath.Dir(h.write("Acme-1.0/Bold.ttf", goregular.TTF))
	catalogue := store.Store{Safeguards: change.Safeguards{Profile: h.w.Profile}}
	kit.Must(catalogue.Add(context.Background(), store.Addition{Path: release}))
	h.do(h.w.readHistory)
	h.lacks("out of date")
	kit.Check(catalogue.SetPublic("Acme-1.0", true))
	h.do(h.w.readHistory)
	h.sees("your public releases have changed")
	h.press("Publish again…")
	h.press("Write the page")
	h.shot("page-with-releases", "recognises 1 public release: Acme-1.0", "Anyone can read")
	h.press("Close")
	h.lacks("out of date")

	h.restart()
	h.drop(font)
	h.sees("Customers can confirm on your check page")
}
