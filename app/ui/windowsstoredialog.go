package ui

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/winstore"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
)

// windowsStoreDialog adds an identity whose key Windows keeps, or reaches through
// a driver.
type windowsStoreDialog struct {
	*signers
	then func()
}

func (p *signers) useWindowsStore(then func()) {
	p.jobs.Start("Reading the Windows store", func(*jobs.Job) func() {
		found, err := winstore.Certificates()
		return func() { windowsStoreDialog{p, then}.show(found, err) }
	})
}

func (d windowsStoreDialog) show(found []*x509.Certificate, problem error) {
	s := d.newSheet("Use a certificate of the Windows store", "Cancel",
		muted("The store also reaches any token or service that has a Windows driver. Windows itself asks for a PIN."))
	s.withExtra("Look again", s.closing(func() { d.useWindowsStore(d.then) }))
	if len(found) > 0 {
		var names []string
		for i, cert := range found {
			names = append(names, fmt.Sprintf("%d. %s", i+1, shorten(keys.Describe(cert), 52)))
		}
		choice := dropdown(names, 0)
		s.body.Add(field("Certificate", flush(choice)))
		s.withMain("Use it", func() {
			source := d.source(winstore.Locator(found[choice.SelectedIndex()]), "")
			d.keep(s, func(ctx context.Context) (keys.Unlocked, error) { return winstore.Kind.Unlock(ctx, source) }, "", false, d.then)
		})
	} else if problem == nil {
		problem = errors.New("the store has no current code-signing certificate with a key; plug in the token, or sign in to the service's own program")
	}
	if s.show(nil); problem != nil {
		s.fail(problem)
	}
}
