package ui

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/report"
)

// certificateViewer shows one certificate, to read, copy, export or trust.
type certificateViewer struct {
	*shell
	trust func(*x509.Certificate)
}

func (v *certificateViewer) show(cert *x509.Certificate) {
	s := v.newSheet(report.CertificateName(cert), "Close", factList(report.CertificateFacts(cert)))
	s.withExtra("Copy", func() {
		v.app.Clipboard().SetContent(report.CertificateText(cert))
		s.say(report.Good, "Copied, with the certificate itself in PEM form.")
	})
	s.withExtra("Export…", func() { v.exportCertificates(cert) })
	s.withExtra("Trust…", s.closing(func() { v.trust(cert) }))
	s.show(nil)
}
