package ui

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// This file goes once the window holds a signers of its own.

var signersOf = map[*window]*signers{}

func (w *window) who() *signers {
	p := signersOf[w]
	if p == nil {
		p = &signers{shell: w.shell, trusted: func() func() *trust.Pool { return w.desk.Bench.Roots }, showCertificate: w.showCertificate, confirmTrust: w.confirmTrust}
		signersOf[w] = p
	}
	if len(w.known) > 0 && p.Known == nil {
		p.Known, _ = p.store().List()
	}
	w.known = p.Known
	return p
}

func (w *window) identity() *identity.Identity      { return w.who().identity() }
func (w *window) certificate() *x509.Certificate    { return w.who().certificate() }
func (w *window) useIdentity(i *identity.Identity)  { w.who().useIdentity(i) }
func (w *window) reloadIdentities(then func())      { w.who().reloadIdentities(then) }
func (w *window) addIdentity(then func())           { w.who().addIdentity(then) }
func (w *window) manageIdentities()                 { w.who().manageIdentities() }
func (w *window) lock(i *identity.Identity)         { w.who().Lock(i) }
func (w *window) importToken(m string, then func()) { w.who().importToken(m, then) }

func (w *window) importFiles(paths []string, _ string, then func()) { w.who().importFiles(paths, then) }

func (w *window) unlock(i *identity.Identity, then func(dsig.Signer)) {
	if signer, ok := w.unlocked[i.ID]; ok {
		then(signer)
		return
	}
	w.who().unlock(i, func(key keys.Unlocked) { then(key.Signer) })
}
