package ui

import (
	"crypto/x509"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/internal/text"
)

// trustDialogs is where the user chooses whom to trust.
type trustDialogs struct {
	*shell
	store   roots.Store
	source  roots.Source // of Microsoft's list
	recheck func()       // judges the open files again

	microsoft roots.Microsoft // as last read
	loaded    bool
}

func newTrustDialogs(sh *shell, recheck func()) *trustDialogs {
	return &trustDialogs{shell: sh, store: roots.Store{Profile: sh.profile}, source: roots.MicrosoftAt(roots.Address(), ""), recheck: recheck}
}

// load reads Microsoft's list, for the sake of what is offered.
func (t *trustDialogs) load() {
	t.background(func() func() {
		list, _ := t.store.Microsoft() // judging a font reports any error
		return func() {
			t.microsoft, t.loaded = list, true
			t.refresh()
		}
	})
}

func (t *trustDialogs) changed() {
	t.recheck()
	t.load()
}

func (t *trustDialogs) offerMicrosoftRoots() {
	s := t.newSheet("Get Microsoft's roots", "Cancel",
		paragraph("A signer is confirmed by an authority whose root certificate you trust. Most computers carry only the roots for web sites. "+
			"Microsoft publishes those that Windows trusts for signed software and fonts."))
	if t.microsoft.Fetched() {
		s.body.Add(paragraph(t.microsoft.Age() + " Only what is new will be downloaded."))
	}
	s.body.Add(muted("They serve FontSeal alone, and you can remove them under Trusted certificates."))
	s.body.Add(muted("From " + t.source.URL))
	s.withExtra("Import a file instead…", s.closing(t.importRoots))
	s.withMain("Download and trust", s.closing(t.fetch)).show(nil)
}

func (t *trustDialogs) fetch() {
	from := t.source
	from.Proxy = t.settings.Proxy
	t.jobs.Start("Getting Microsoft's roots", func(j *jobs.Job) func() {
		fetched, err := t.store.Fetch(j.Context(), from, j.Count)
		cancelled := err != nil && j.Context().Err() != nil
		return func() {
			if cancelled {
				t.status.say("Cancelled. The trusted roots are as they were.", nil)
			} else if !t.failed("The roots were not added", err) {
				var details func()
				if len(fetched.Missed) > 0 {
					details = func() { t.showMissed(fetched) }
				}
				t.status.say(fetched.Summary, details)
				t.changed()
			}
		}
	})
}

func (t *trustDialogs) showMissed(fetched roots.Fetched) {
	rows := make([]outcomeRow, len(fetched.Missed))
	for i, missed := range fetched.Missed {
		rows[i] = outcomeRow{tone: report.Caution, what: text.Sentence(missed)}
	}
	s := newOutcomeSheet(t.shell, "Some roots could not be had", rows)
	s.body.Objects = []fyne.CanvasObject{paragraph(fetched.Summary + " Another try asks only for these."), s.list}
	s.withMain("Try again", s.closing(t.fetch)).show(nil)
}

func textList(rows []string) *widget.List {
	return widget.NewList(func() int { return len(rows) },
		func() fyne.CanvasObject { return oneLine(paragraph("")) },
		func(row widget.ListItemID, o fyne.CanvasObject) {
			if label, ok := o.(*widget.RichText); ok {
				setText(label, rows[row])
			}
		})
}

func (t *trustDialogs) importRoots() {
	t.choose(pick{kind: pickFile, title: "Choose certificates to trust"}, func(path string) {
		t.background(func() func() {
			bundle, err := roots.ReadFile(path)
			return func() {
				if !t.failed("The roots were not added", err) {
					t.confirmTrust(roots.FromFile(path), bundle)
				}
			}
		})
	})
}

func (t *trustDialogs) trustCertificate(cert *x509.Certificate) {
	t.confirmTrust(roots.FromFont, roots.Bundle{Certificates: []*x509.Certificate{cert}})
}

func (t *trustDialogs) confirmTrust(source string, bundle roots.Bundle) {
	certs := bundle.Certificates
	s := t.newSheet("Compare before you trust", "Cancel", paragraph(roots.Question(certs)))
	for _, cert := range certs[:min(len(certs), maxListed)] {
		s.body.Add(lines(strong(report.CertificateName(cert)), muted("SHA-256  "+report.SpacedFingerprint(cert.Raw))))
	}
	if len(certs) > maxListed {
		s.body.Add(muted(fmt.Sprintf("And %d more, all of which will be listed under Trusted certificates.", len(certs)-maxListed)))
	}
	s.withMain("Trust", s.closing(func() { t.addRoots(source, bundle) })).show(nil)
}

func (t *trustDialogs) addRoots(source string, bundle roots.Bundle) {
	t.background(func() func() {
		added, err := t.store.Add(source, bundle.Certificates...)
		return func() {
			if !t.failed("The roots were not added", err) {
				t.status.say(bundle.Added(added), nil)
				t.changed()
			}
		}
	})
}

func (t *trustDialogs) manageTrust() {
	t.background(func() func() {
		added, err := t.store.List()
		list, _ := t.store.Microsoft() // List has the error
		names := make([]string, len(added))
		for i, root := range added {
			names[i] = fmt.Sprintf("%s  ·  from %s", root.Name(), root.Source)
		}
		return func() {
			if !t.failed("The trusted certificates can't be read", err) {
				t.microsoft = list
				t.trustSheet(added, names)
			}
		}
	})
}

func (t *trustDialogs) trustSheet(added []roots.Root, names []string) {
	s := t.newSheet("Trusted certificates", "Close", paragraph("FontSeal trusts your system's roots and "+text.Count(len(added), "certificate")+" that you added or fetched. "+t.microsoft.Age()))
	if t.microsoft.Fetched() {
		s.withExtra("Refresh Microsoft's roots", s.closing(t.fetch))
	} else {
		s.withExtra("Get Microsoft's roots…", s.closing(t.offerMicrosoftRoots))
	}
	s.withExtra("Import a file…", s.closing(t.importRoots))
	if len(added) == 0 {
		s.show(nil)
		return
	}
	remove := func(match func(roots.Root) bool) {
		s.attempt("Removing…", func() error {
			_, err := t.store.Remove(match)
			return err
		}, func() {
			t.changed()
			t.manageTrust()
		})
	}
	list := textList(names)
	chosen, fingerprint := added[0], muted("")
	list.OnSelected = func(row widget.ListItemID) {
		chosen = added[row]
		setText(fingerprint, "SHA-256  "+report.SpacedFingerprint(chosen.DER))
	}
	list.Select(0)
	buttons := container.NewHBox(t.button("Stop trusting this one", func() { remove(chosen.Same) }))
	if slices.ContainsFunc(added, roots.Root.IsMicrosofts) {
		buttons.Add(t.button("Remove all of Microsoft's", func() { remove(roots.Root.IsMicrosofts) }))
	}
	s.body.Objects = append(s.body.Objects, flush(onPanel(atLeast(0, 190, list))), fingerprint, flush(buttons))
	s.show(nil)
}
