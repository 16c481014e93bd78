package dialogs

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// CertificateViewer shows one certificate, to read, copy, export or trust.
type CertificateViewer struct {
	*shell.Shell
	Trust func(*x509.Certificate)
}

func (v *CertificateViewer) Show(cert *x509.Certificate) {
	s := v.NewSheet(report.CertificateName(cert), "Close", widgets.FactList(report.CertificateFacts(cert)))
	s.WithExtra("Copy", func() {
		v.App.Clipboard().SetContent(report.CertificateText(cert))
		s.Say(report.Good, "Copied, with the certificate itself in PEM form.")
	})
	s.WithExtra("Export…", func() { v.ExportCertificates(cert) })
	s.WithExtra("Trust…", s.Closing(func() { v.Trust(cert) }))
	s.Show(nil)
}
