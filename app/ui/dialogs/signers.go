package dialogs

import (
	"cmp"
	"context"
	"crypto/x509"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// Signers is who can sign, and the way to every dialog about that. Those dialogs'
// then may be nil, and is called once a new identity is the chosen one.
type Signers struct {
	*shell.Shell
	identity.Session

	// Trusted is called on the UI thread, and what it returns off it.
	Trusted         func() func() *trust.Pool
	ShowCertificate func(*x509.Certificate, report.Standing)
	ConfirmTrust    func(source string, bundle roots.Bundle)
}

// Store returns the profile's identities on disk.
func (p *Signers) Store() identity.Store { return identity.Store{Profile: p.Profile} }

// Identity returns the one to sign with, or nil if there is none.
func (p *Signers) Identity() *identity.Identity { return p.Chosen(p.Settings.Identity) }

// Certificate returns the chosen identity's, or nil.
func (p *Signers) Certificate() *x509.Certificate {
	if chosen := p.Identity(); chosen != nil {
		return chosen.Certificate()
	}
	return nil
}

// Kind returns that of the chosen identity's key, or the zero Kind.
func (p *Signers) Kind() keys.Kind {
	if chosen := p.Identity(); chosen != nil {
		return chosen.Kind
	}
	return keys.Kind{}
}

// UseIdentity chooses the one to sign with.
func (p *Signers) UseIdentity(i *identity.Identity) {
	p.ChangeSettings(func(s *profile.Settings) { s.Identity = i.ID })
	p.Refresh()
}

// ReloadIdentities reads the store again after a change to it.
func (p *Signers) ReloadIdentities(then func()) {
	p.Background(func() func() {
		known, _ := p.Store().List() // those that can't be read were reported at the start
		return func() {
			p.Known = known
			p.Refresh()
			then()
		}
	})
}

// Assess judges certificates off the UI thread, which may mean loading the roots.
func (p *Signers) Assess(kind keys.Kind, known []*x509.Certificate, then func(identity.Advice)) {
	trusted := p.Trusted()
	p.Background(func() func() {
		advice := identity.Assess(kind, known, trusted)
		return func() { then(advice) }
	})
}

// source starts what a key is opened with.
func (p *Signers) source(locator, secret string) keys.Source {
	return keys.Source{Locator: locator, Secret: secret, Proxy: p.Settings.Proxy, Interactive: true}
}

// remember runs off the UI thread. A keychain's refusal costs only convenience.
func (p *Signers) remember(i *identity.Identity, secret string) {
	if err := p.Store().Remember(i, secret); err != nil {
		p.Post(func() { p.Failed("The keychain can't be used", err) })
	}
}

// keep stores the key that open returns, and chooses it, unlocked. The sheet waits
// meanwhile, and shows any error.
func (p *Signers) keep(s *widgets.Sheet, open func(context.Context) (keys.Unlocked, error), secret string, remember bool, then func()) {
	var (
		key   keys.Unlocked
		added *identity.Identity
	)
	p.attemptOrCancel(s, "Working…", func(ctx context.Context) (err error) {
		if key, err = open(ctx); err != nil {
			return err
		}
		if err = ctx.Err(); err == nil {
			added, err = p.Store().Keep("", key, secret)
		}
		if err != nil {
			key.Close()
		} else if remember {
			p.remember(added, secret)
		}
		return err
	}, func() {
		key.Secret = cmp.Or(secret, key.Secret)
		p.Hold(added, key)
		p.adopt(added, then)
	})
}

// adopt chooses a new identity. If signing does not follow, with its own warnings,
// a gap in the chain is shown now.
func (p *Signers) adopt(added *identity.Identity, then func()) {
	p.ReloadIdentities(func() {
		p.UseIdentity(added)
		p.Status.Say(fmt.Sprintf("Signing as “%s” (%s)", added.Name, added.Origin()), nil)
		if then != nil {
			then()
			return
		}
		p.showGap(added)
	})
}

// attemptOrCancel is Sheet.Attempt for work that may wait on a person or a server.
// The sheet shows a key's notices, and its Cancel ends the work.
func (p *Signers) attemptOrCancel(s *widgets.Sheet, waiting string, work func(context.Context) error, done func()) {
	if s.Working {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	noticed := keys.WithNotices(ctx, func(notice string) {
		p.Post(func() {
			if s.Working && notice != "" {
				s.Say(report.Neutral, text.Sentence(notice))
			}
		})
	})
	s.Attempt(waiting, func() error {
		defer cancel()
		err := work(noticed)
		if err != nil && ctx.Err() != nil {
			return keys.Reworded(err, "cancelled")
		}
		return err
	}, done)
	s.Dismiss.OnTapped = func() {
		cancel()
		s.Close()
	}
	s.Dismiss.Enable()
}
