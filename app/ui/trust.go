package ui

import (
	"crypto/x509"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/roots"
	"github.com/fontseal/fontseal/internal/text"
)

func (w *window) offerMicrosoftRoots() {
	s := w.newSheet("Get Microsoft's code-signing roots", "Cancel",
		paragraph("A signer is confirmed by a chain of certificates that ends at a root you trust. Most computers carry only the roots for web sites. "+
			"Microsoft publishes those that Windows trusts for signed software and fonts."),
		muted("They serve FontSeal alone, and you can remove them under Trusted certificates. They come from "+w.microsoftURL))
	s.withExtra("Import a file instead…", s.closing(w.importRoots))
	s.withMain("Download and trust", s.closing(func() {
		address, proxy := w.microsoftURL, w.settings.Proxy
		w.startJob("Downloading the roots", func(j *job, _ judge.Bench) func() {
			bundle, err := roots.Fetch(j.ctx, address, proxy)
			cancelled := j.ctx.Err() != nil
			return func() {
				if !cancelled && !w.failed("The roots were not added", err) {
					w.addRoots(roots.FromMicrosoft, bundle)
				}
			}
		})
	})).show(nil)
}

func (w *window) importRoots() {
	w.choose(pick{kind: pickFile, title: "Choose certificates to trust"}, func(path string) {
		w.background(func() func() {
			bundle, err := roots.ReadFile(path)
			return func() {
				if !w.failed("The roots were not added", err) {
					w.confirmTrust(roots.FromFile(path), bundle)
				}
			}
		})
	})
}

func (w *window) trustCertificate(cert *x509.Certificate) {
	w.confirmTrust(roots.FromFont, roots.Bundle{Certificates: []*x509.Certificate{cert}})
}

func (w *window) confirmTrust(source string, bundle roots.Bundle) {
	certs := bundle.Certificates
	s := w.newSheet("Compare before you trust", "Cancel", paragraph(roots.Question(certs)))
	for _, cert := range certs[:min(len(certs), maxListed)] {
		s.body.Add(lines(strong(report.CertificateName(cert)), muted("SHA-256  "+report.SpacedFingerprint(cert.Raw))))
	}
	if len(certs) > maxListed {
		s.body.Add(muted(fmt.Sprintf("And %d more, all of which will be listed under Trusted certificates.", len(certs)-maxListed)))
	}
	s.withMain("Trust", s.closing(func() { w.addRoots(source, bundle) })).show(nil)
}

func (w *window) addRoots(source string, bundle roots.Bundle) {
	w.background(func() func() {
		added, err := w.roots.Add(source, bundle.Certificates...)
		return func() {
			if !w.failed("The roots were not added", err) {
				w.status.say(bundle.Added(added), nil)
				w.recheck()
			}
		}
	})
}

func (w *window) manageTrust() {
	w.background(func() func() {
		added, err := w.roots.List()
		names := make([]string, len(added))
		for i, root := range added {
			names[i] = fmt.Sprintf("%s  ·  from %s", root.Name(), root.Source)
		}
		return func() {
			if !w.failed("The trusted certificates can't be read", err) {
				w.trustSheet(added, names)
			}
		}
	})
}

func (w *window) trustSheet(added []roots.Root, names []string) {
	s := w.newSheet("Trusted certificates", "Close", paragraph("FontSeal trusts your system's roots and "+text.Count(len(added), "certificate")+" that you added."))
	s.withExtra("Get Microsoft's roots…", s.closing(w.offerMicrosoftRoots))
	s.withExtra("Import a file…", s.closing(w.importRoots))
	if len(added) == 0 {
		s.show(nil)
		return
	}
	remove := func(match func(roots.Root) bool) {
		s.attempt("Removing…", func() error {
			_, err := w.roots.Remove(match)
			return err
		}, func() {
			w.recheck()
			w.manageTrust()
		})
	}
	list := widget.NewList(func() int { return len(added) },
		func() fyne.CanvasObject { return oneLine(paragraph("")) },
		func(row widget.ListItemID, o fyne.CanvasObject) {
			if label, ok := o.(*widget.RichText); ok {
				setText(label, names[row])
			}
		})
	chosen, fingerprint := added[0], muted("")
	list.OnSelected = func(row widget.ListItemID) {
		chosen = added[row]
		setText(fingerprint, "SHA-256  "+report.SpacedFingerprint(chosen.DER))
	}
	list.Select(0)
	buttons := container.NewHBox(w.button("Stop trusting this one", func() { remove(chosen.Same) }))
	if fromMicrosoft := func(r roots.Root) bool { return r.Source == roots.FromMicrosoft }; slices.ContainsFunc(added, fromMicrosoft) {
		buttons.Add(w.button("Remove all of Microsoft's", func() { remove(fromMicrosoft) }))
	}
	s.body.Objects = append(s.body.Objects, flush(onPanel(atLeast(0, 190, list))), fingerprint, flush(buttons))
	s.show(nil)
}
