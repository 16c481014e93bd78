package ui

import (
	"crypto/x509"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/widgets"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// trustedNames returns the names that are in view in the list of trusted
// certificates, from the top.
func (h *harness) trustedNames() (names []string) {
	list := find[*widget.List](h)[0]
	h.onUI(func() {
		for _, o := range test.LaidOutObjects(list) {
			if row, ok := o.(*widgets.Cells); ok {
				names = append(names, textsIn(row)[0].Text)
			}
		}
	})
	return names
}

func TestTrustedCertificatesAreSortedSearchedAndShownByTheDozen(t *testing.T) {
	h := newHarness(t)
	var certs []*x509.Certificate
	for i := range 369 {
		certs = append(certs, kit.Party{}.IssueTo(root.Key, fmt.Sprintf("Root %03d", i*7%369), kit.CA).Cert())
	}
	odd := kit.NewRoot("aardvark Root").Cert()
	store := roots.Store{Profile: h.profile}
	kit.Must(store.Add(roots.FromMicrosoft, certs...))
	kit.Must(store.Add(roots.FromFile("mine.pem"), odd, acme.Cert()))

	h.menu("Trusted Certificates")
	h.sees("371 of 371")
	names := h.trustedNames()
	if len(names) < 12 || !slices.Equal(names[:4], []string{"aardvark Root", "Acme Type", "Root 000", "Root 001"}) {
		t.Errorf("the list shows %q", names)
	}
	if body := h.w.TopSheet().Body; body.Size().Height > find[*container.Scroll](h)[0].Size().Height {
		t.Error("the dialog scrolls, as well as its list")
	}

	for query, want := range map[string][]string{
		"368 ROOT": {"Root 368"},
		"type ltd": {"Acme Type"},
		"mine.pem": {"aardvark Root", "Acme Type"},
		strings.ToLower(report.SpacedFingerprint(odd.Raw)[:23]): {"aardvark Root"},
		"nobody": nil,
	} {
		h.fill(query)
		if got := h.trustedNames(); !slices.Equal(got, want) {
			t.Errorf("%q finds %q, want %q", query, got, want)
		}
	}

	h.fill("nobody")
	h.key(fyne.KeyReturn)
	h.sees("0 of 371", "No certificate matches.")
	h.fill("Root 36")
	h.do(func() { find[*widget.List](h)[0].Select(1) })
	gone := h.trustedNames()[1]
	h.press("Stop trusting this one")
	h.sees("12 of 370")
	if slices.ContainsFunc(kit.Must(store.List()), func(r roots.Root) bool { return r.Name() == gone }) {
		t.Errorf("%s is still trusted", gone)
	}
}
