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

// export asks where to save, and writes off the UI thread. The dialog has asked
// about replacing a file; still, no font, key or open file is replaced.
func (sh *shell) export(title, name string, prepare func(path string) (change.Export, error)) {
	sh.choose(pick{pickDestination, title, name}, func(path string) {
		open := sh.openPaths()
		sh.background(func() func() {
			e, err := prepare(path)
			if e.Confirmed, e.Profile, e.Reads = true, sh.profile, append(e.Reads, open...); err == nil {
				err = e.Write()
			}
			return func() {
				if !sh.failed("Nothing was saved", err) {
					sh.status.say("Saved "+filepath.Base(path), nil)
				}
			}
		})
	})
}

func (sh *shell) save(title, name string, data []byte, perm fs.FileMode) {
	sh.export(title, name, func(path string) (change.Export, error) {
		return change.Export{Path: path, Data: data, Private: perm == safefile.Private}, nil
	})
}

func (sh *shell) exportCertificates(certs ...*x509.Certificate) {
	sh.save("Export the certificate", report.FileName(report.CertificateName(certs[0]), ".pem"), certfile.EncodePEM(certs...), safefile.Shared)
}
