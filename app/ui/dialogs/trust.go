package dialogs

import (
	"crypto/x509"
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// Trust is where the user chooses whom to trust.
type Trust struct {
	*shell.Shell
	store   roots.Store
	Source  roots.Source // of Microsoft's list
	recheck func()       // judges the open files again

	Microsoft roots.Microsoft // as last read
	Loaded    bool
}

// NewTrust takes recheck to call after each change in whom to trust.
func NewTrust(sh *shell.Shell, recheck func()) *Trust {
	return &Trust{Shell: sh, store: roots.Store{Profile: sh.Profile}, Source: roots.MicrosoftAt(roots.Address(), ""), recheck: recheck}
}

// Load reads Microsoft's list, for the sake of what is offered.
func (t *Trust) Load() {
	t.Background(func() func() {
		list, _ := t.store.Microsoft() // judging a font reports any error
		return func() {
			t.Microsoft, t.Loaded = list, true
			t.Refresh()
		}
	})
}

func (t *Trust) changed() {
	t.recheck()
	t.Load()
}

// OfferMicrosoftRoots explains the list before Fetch downloads it.
func (t *Trust) OfferMicrosoftRoots() {
	s := t.NewSheet("Get Microsoft's roots", "Cancel",
		widgets.Paragraph("A signer is confirmed by an authority whose root certificate you trust. Most computers carry only the roots for web sites. "+
			"Microsoft publishes those that Windows trusts for signed software and fonts."))
	if t.Microsoft.Fetched() {
		s.Body.Add(widgets.Paragraph(t.Microsoft.Age() + " Only what is new will be downloaded."))
	}
	s.Body.Add(widgets.Muted("They serve FontSeal alone, and you can remove them under Trusted certificates."))
	s.Body.Add(widgets.Muted("From " + t.Source.URL))
	s.WithExtra("Import a file instead…", s.Closing(t.ImportRoots))
	s.WithMain("Download and trust", s.Closing(t.Fetch)).Show(nil)
}

// Fetch downloads Microsoft's list, and trusts its roots.
func (t *Trust) Fetch() {
	from := t.Source
	from.Proxy = t.Settings.Proxy
	t.Jobs.Start("Getting Microsoft's roots", func(j *jobs.Job) func() {
		fetched, err := t.store.Fetch(j.Context(), from, j.Count)
		cancelled := err != nil && j.Context().Err() != nil
		return func() {
			if cancelled {
				t.Status.Say("Cancelled. The trusted roots are as they were.", nil)
			} else if !t.Failed("The roots were not added", err) {
				var details func()
				if len(fetched.Missed) > 0 {
					details = func() { t.showMissed(fetched) }
				}
				t.Status.Say(fetched.Summary, details)
				t.changed()
			}
		}
	})
}

func (t *Trust) showMissed(fetched roots.Fetched) {
	rows := make([]OutcomeRow, len(fetched.Missed))
	for i, missed := range fetched.Missed {
		rows[i] = OutcomeRow{Tone: report.Caution, What: text.Sentence(missed)}
	}
	s := NewOutcomeSheet(t.Shell, "Some roots could not be had", rows)
	s.Body.Objects = []fyne.CanvasObject{widgets.Paragraph(fetched.Summary + " Another try asks only for these."), s.list}
	s.WithMain("Try again", s.Closing(t.Fetch)).Show(nil)
}

// ImportRoots asks for a file of certificates to trust.
func (t *Trust) ImportRoots() {
	t.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose certificates to trust"}, func(path string) {
		t.Background(func() func() {
			bundle, err := roots.ReadFile(path)
			return func() {
				if !t.Failed("The roots were not added", err) {
					t.ConfirmTrust(roots.FromFile(path), bundle)
				}
			}
		})
	})
}

// TrustCertificate asks whether to trust one that came with a signature.
func (t *Trust) TrustCertificate(cert *x509.Certificate) {
	t.ConfirmTrust(roots.FromFont, roots.Bundle{Certificates: []*x509.Certificate{cert}})
}

// ConfirmTrust shows fingerprints, and trusts the certificates if the user agrees.
// source says where they came from.
func (t *Trust) ConfirmTrust(source string, bundle roots.Bundle) {
	certs := bundle.Certificates
	s := t.NewSheet("Compare before you trust", "Cancel", widgets.Paragraph(roots.Question(certs)))
	for _, cert := range certs[:min(len(certs), MaxListed)] {
		s.Body.Add(widgets.Lines(widgets.Strong(report.CertificateName(cert)), widgets.Muted("SHA-256  "+report.SpacedFingerprint(cert.Raw))))
	}
	if len(certs) > MaxListed {
		s.Body.Add(widgets.Muted(fmt.Sprintf("And %d more, all of which will be listed under Trusted certificates.", len(certs)-MaxListed)))
	}
	s.WithMain("Trust", s.Closing(func() { t.addRoots(source, bundle) })).Show(nil)
}

func (t *Trust) addRoots(source string, bundle roots.Bundle) {
	t.Background(func() func() {
		added, err := t.store.Add(source, bundle.Certificates...)
		return func() {
			if !t.Failed("The roots were not added", err) {
				t.Status.Say(bundle.Added(added), nil)
				t.changed()
			}
		}
	})
}
