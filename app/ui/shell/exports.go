package shell

import (
	"crypto/x509"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
)

// Export asks where to save, and writes off the UI thread. The dialog has asked
// about replacing a file; still, no font, key or open file is replaced.
func (sh *Shell) Export(title, name string, prepare func(path string) (change.Export, error)) {
	sh.Choose(Pick{PickDestination, title, name}, func(path string) {
		open := sh.OpenPaths()
		sh.Background(func() func() {
			e, err := prepare(path)
			if err == nil {
				e.Confirmed = true
				e.Profile = sh.Profile
				e.Reads = append(e.Reads, open...)
				err = e.Write()
			}
			return func() {
				if !sh.Failed("Nothing was saved", err) {
					sh.Status.Say("Saved "+filepath.Base(path), nil)
				}
			}
		})
	})
}

// Save is Export for data that is at hand.
func (sh *Shell) Save(title, name string, data []byte, perm fs.FileMode) {
	sh.Export(title, name, func(path string) (change.Export, error) {
		return change.Export{Path: path, Data: data, Private: perm == safefile.Private}, nil
	})
}

// ExportCertificates saves them in one PEM file, named for the first.
func (sh *Shell) ExportCertificates(certs ...*x509.Certificate) {
	sh.Save("Export the certificate", report.FileName(report.CertificateName(certs[0]), ".pem"), certfile.EncodePEM(certs...), safefile.Shared)
}
