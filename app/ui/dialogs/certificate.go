package dialogs

import (
	"crypto/x509"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// CertificateViewer shows one certificate, to read, copy, export or trust.
type CertificateViewer struct {
	*shell.Shell
	Trust func(*x509.Certificate)
}

// ShowSigner shows the certificate of a signature that has one.
func (v *CertificateViewer) ShowSigner(f *judge.File, s judge.Signature) {
	signer := report.Chains(f, s)[0]
	v.Show(s.Certificate, signer.Standing(s.Certificate, time.Now()))
}

// Show puts the certificate's standing above its facts.
func (v *CertificateViewer) Show(cert *x509.Certificate, standing report.Standing) {
	s := v.NewSheet(report.CertificateName(cert), "Close",
		widgets.VerdictCard(standing.Tone, standing.Sentence, nil, nil),
		widgets.FactList(report.CertificateFacts(cert)))
	s.Width = widgets.WideSheetWidth
	s.WithExtra("Copy", func() {
		v.App.Clipboard().SetContent(report.CertificateText(cert))
		s.Say(report.Good, "Copied, with the certificate itself in PEM form.")
	})
	s.WithExtra("Export…", func() { v.ExportCertificates(cert) })
	if standing.TrustHelps {
		s.WithExtra("Trust…", s.Closing(func() { v.Trust(cert) }))
	}
	s.Show(nil)
}
