package ui

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
)

// unlockDialog asks for an identity's password or PIN. A wrong one is shown, and
// only the user tries again.
type unlockDialog struct {
	*signers
	who  *identity.Identity
	then func(keys.Unlocked)
}

// unlock gets an identity's key: the one in hand, by the keychain, or by asking.
func (p *signers) unlock(i *identity.Identity, then func(keys.Unlocked)) {
	if key, ok := p.Key(i); ok {
		then(key)
		return
	}
	d, source := unlockDialog{p, i, then}, p.source("", "")
	p.jobs.Start("Unlocking", func(j *jobs.Job) func() {
		key, err := p.store().UnlockRemembered(keys.WithNotices(j.Context(), j.Notice), i, source)
		switch {
		case j.Context().Err() != nil:
			key.Close()
			return func() {}
		case err == nil:
			return func() { d.opened(key) }
		case i.Kind.Secret == "":
			return func() { p.failed(fmt.Sprintf("“%s” can't sign now", i.Name), err) }
		}
		return func() { d.show(err) }
	})
}

func (d unlockDialog) opened(key keys.Unlocked) {
	d.Hold(d.who, key)
	d.reloadIdentities(func() { d.then(key) })
}

func (d unlockDialog) show(problem error) {
	secret, remember := d.passwordEntry(""), rememberBox(d.who.Kind)
	s := d.newSheet(fmt.Sprintf("Unlock “%s”", d.who.Name), "Cancel",
		muted("It stays unlocked until you close FontSeal."), field(identity.SecretName(d.who.Kind), flush(secret, remember)))
	s.withMain("Unlock", func() {
		var key keys.Unlocked
		source, keep := d.source("", secret.Text), remember.Checked
		secret.SetText("") // so that a second Return can't spend another of a token's tries
		attemptOrCancel(s, "Unlocking…", func(ctx context.Context) (err error) {
			if key, err = d.store().Unlock(ctx, d.who, source); err == nil && ctx.Err() != nil {
				key.Close()
				return ctx.Err()
			} else if err == nil && keep {
				d.remember(d.who, source.Secret)
			}
			return err
		}, func() { d.opened(key) })
	}).show(secret)
	if !errors.Is(problem, keys.ErrPasswordNeeded) {
		s.fail(problem)
	}
}

func rememberBox(kind keys.Kind) *widget.Check {
	box := checkbox("Remember it in the system keychain", false)
	box.Hidden = !identity.HasKeychain() || !identity.CanRemember(kind)
	return box
}
