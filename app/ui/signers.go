package ui

import (
	"context"
	"crypto/x509"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// signers is who can sign, and the way to every dialog about that. Those dialogs'
// then may be nil, and is called once a new identity is the chosen one.
type signers struct {
	*shell
	identity.Session

	// trusted is called on the UI thread, and what it returns off it.
	trusted         func() func() *trust.Pool
	showCertificate func(*x509.Certificate)
	confirmTrust    func(source string, bundle roots.Bundle)
}

func (p *signers) store() identity.Store { return identity.Store{Profile: p.profile} }

// identity returns the one to sign with, or nil if there is none.
func (p *signers) identity() *identity.Identity { return p.Chosen(p.settings.Identity) }

func (p *signers) certificate() *x509.Certificate {
	if chosen := p.identity(); chosen != nil {
		return chosen.Certificate()
	}
	return nil
}

func (p *signers) kind() keys.Kind {
	if chosen := p.identity(); chosen != nil {
		return chosen.Kind
	}
	return keys.Kind{}
}

func (p *signers) useIdentity(i *identity.Identity) {
	p.changeSettings(func(s *profile.Settings) { s.Identity = i.ID })
	p.refresh()
}

// reloadIdentities reads the store again after a change to it.
func (p *signers) reloadIdentities(then func()) {
	p.background(func() func() {
		known, _ := p.store().List() // those that can't be read were reported at the start
		return func() {
			p.Known = known
			p.refresh()
			then()
		}
	})
}

// assess judges certificates off the UI thread, which may mean loading the roots.
func (p *signers) assess(kind keys.Kind, known []*x509.Certificate, then func(identity.Advice)) {
	trusted := p.trusted()
	p.background(func() func() {
		advice := identity.Assess(kind, known, trusted)
		return func() { then(advice) }
	})
}

// source starts what a key is opened with.
func (p *signers) source(locator, secret string) keys.Source {
	return keys.Source{Locator: locator, Secret: secret, Proxy: p.settings.Proxy, Interactive: true}
}

// remember runs off the UI thread. A keychain's refusal costs only convenience.
func (p *signers) remember(i *identity.Identity, secret string) {
	if err := p.store().Remember(i, secret); err != nil {
		p.post(func() { p.failed("The keychain can't be used", err) })
	}
}

// keep stores the key that open returns, and chooses it, unlocked. The sheet waits
// meanwhile, and shows any error.
func (p *signers) keep(s *sheet, open func(context.Context) (keys.Unlocked, error), secret string, remember bool, then func()) {
	var (
		key   keys.Unlocked
		added *identity.Identity
	)
	attemptOrCancel(s, "Working…", func(ctx context.Context) (err error) {
		if key, err = open(ctx); err != nil {
			return err
		}
		if err = ctx.Err(); err == nil {
			added, err = p.store().Keep("", key, secret)
		}
		if err != nil {
			key.Close()
		} else if remember {
			p.remember(added, secret)
		}
		return err
	}, func() {
		p.Hold(added, key)
		p.adopt(added, then)
	})
}

// adopt chooses a new identity. If signing does not follow, with its own warnings,
// a gap in the chain is shown now.
func (p *signers) adopt(added *identity.Identity, then func()) {
	p.reloadIdentities(func() {
		p.useIdentity(added)
		p.status.say(fmt.Sprintf("Signing as “%s” (%s)", added.Name, added.Origin()), nil)
		if then != nil {
			then()
			return
		}
		p.showGap(added)
	})
}

// attemptOrCancel is sheet.attempt for work that may wait on a person or a server.
// The sheet shows a key's notices, and its Cancel ends the work.
func attemptOrCancel(s *sheet, waiting string, work func(context.Context) error, done func()) {
	if s.working {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	noticed := keys.WithNotices(ctx, func(notice string) {
		s.shell.post(func() {
			if s.working && notice != "" {
				s.say(report.Neutral, text.Sentence(notice))
			}
		})
	})
	s.attempt(waiting, func() error {
		defer cancel()
		err := work(noticed)
		if err != nil && ctx.Err() != nil {
			return keys.Reworded(err, "cancelled")
		}
		return err
	}, done)
	s.dismiss.OnTapped = func() {
		cancel()
		s.close()
	}
	s.dismiss.Enable()
}
