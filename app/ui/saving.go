package ui

import (
	"crypto/x509"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
)

// saveWith asks where to save, and writes off the UI thread.
func (sh *shell) saveWith(title, name string, write func(path string) error) {
	sh.choose(pick{pickDestination, title, name}, func(path string) {
		sh.background(func() func() {
			err := write(path)
			return func() {
				if !sh.failed("Nothing was saved", err) {
					sh.status.say("Saved "+filepath.Base(path), nil)
				}
			}
		})
	})
}

func (sh *shell) save(title, name string, data []byte, perm fs.FileMode) {
	sh.saveWith(title, name, func(path string) error { return change.SaveNew(path, data, perm) })
}

func (sh *shell) exportCertificates(certs ...*x509.Certificate) {
	sh.save("Export the certificate", report.FileName(report.CertificateName(certs[0]), ".pem"), certfile.EncodePEM(certs...), safefile.Shared)
}
