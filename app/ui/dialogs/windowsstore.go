package dialogs

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/winstore"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// windowsStoreDialog adds an identity whose key Windows keeps, or reaches through
// a driver.
type windowsStoreDialog struct {
	*Signers
	then func()
}

func (p *Signers) useWindowsStore(then func()) {
	p.Jobs.Start("Reading the Windows store", func(*jobs.Job) func() {
		found, err := winstore.Certificates()
		return func() { p.OfferWindowsCertificates(found, err, then) }
	})
}

// OfferWindowsCertificates shows what was found in the Windows store, or why nothing was.
func (p *Signers) OfferWindowsCertificates(found []*x509.Certificate, problem error, then func()) {
	windowsStoreDialog{p, then}.show(found, problem)
}

func (d windowsStoreDialog) show(found []*x509.Certificate, problem error) {
	s := d.NewSheet("Use a certificate of the Windows store", "Cancel",
		widgets.Muted("The store also reaches any token or service that has a Windows driver. Windows itself asks for a PIN."))
	s.WithExtra("Look again", s.Closing(func() { d.useWindowsStore(d.then) }))
	if len(found) > 0 {
		var names []string
		for i, cert := range found {
			names = append(names, fmt.Sprintf("%d. %s", i+1, widgets.Shorten(keys.Describe(cert), 52)))
		}
		choice := widgets.Dropdown(names, 0)
		s.Body.Add(widgets.Field("Certificate", widgets.Flush(choice)))
		s.WithMain("Use it", func() {
			source := d.source(winstore.Locator(found[choice.SelectedIndex()]), "")
			d.keep(s, func(ctx context.Context) (keys.Unlocked, error) { return winstore.Kind.Unlock(ctx, source) }, "", false, d.then)
		})
	} else if problem == nil {
		problem = errors.New("the store has no current code-signing certificate with a key; plug in the token, or sign in to the service's own program")
	}
	s.Show(nil)
	if problem != nil {
		s.Fail(problem)
	}
}
