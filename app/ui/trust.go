package ui

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/roots"
)

func (w *window) trustDialogs() *trustDialogs {
	t := newTrustDialogs(w.shell, w.recheck)
	t.microsoftURL = w.microsoftURL
	return t
}

func (w *window) offerMicrosoftRoots()                    { w.trustDialogs().offerMicrosoftRoots() }
func (w *window) importRoots()                            { w.trustDialogs().importRoots() }
func (w *window) manageTrust()                            { w.trustDialogs().manageTrust() }
func (w *window) trustCertificate(cert *x509.Certificate) { w.trustDialogs().trustCertificate(cert) }
func (w *window) confirmTrust(source string, bundle roots.Bundle) {
	w.trustDialogs().confirmTrust(source, bundle)
}
