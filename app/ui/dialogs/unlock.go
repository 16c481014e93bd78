package dialogs

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// unlockDialog asks for an identity's password or PIN. A wrong one is shown, and
// only the user tries again.
type unlockDialog struct {
	*Signers
	who  *identity.Identity
	then func(keys.Unlocked)
}

// Unlock gets an identity's key: the one in hand, by the keychain, or by asking.
func (p *Signers) Unlock(i *identity.Identity, then func(keys.Unlocked)) {
	if key, ok := p.Key(i); ok {
		then(key)
		return
	}
	d := unlockDialog{p, i, then}
	source := p.source("", "")
	p.Jobs.Start("Unlocking", func(j *jobs.Job) func() {
		key, err := p.Store().UnlockRemembered(keys.WithNotices(j.Context(), j.Notice), i, source)
		switch {
		case j.Context().Err() != nil:
			key.Close()
			return func() {}
		case err == nil:
			return func() { d.opened(key) }
		case i.Kind.Secret == "":
			return func() { p.Failed(fmt.Sprintf("“%s” can't sign now", i.Name), err) }
		}
		return func() { d.show(err) }
	})
}

func (d unlockDialog) opened(key keys.Unlocked) {
	d.Hold(d.who, key)
	d.ReloadIdentities(func() { d.then(key) })
}

func (d unlockDialog) show(problem error) {
	secret := d.PasswordEntry("")
	remember := rememberBox(d.who.Kind)
	s := d.NewSheet(fmt.Sprintf("Unlock “%s”", d.who.Name), "Cancel",
		widgets.Muted("It stays unlocked until you close FontSeal."), widgets.Field(identity.SecretName(d.who.Kind), widgets.Flush(secret, remember)))
	s.WithMain("Unlock", func() {
		var key keys.Unlocked
		source := d.source("", secret.Text)
		keep := remember.Checked
		secret.SetText("") // so that a second Return can't spend another of a token's tries
		d.attemptOrCancel(s, "Unlocking…", func(ctx context.Context) (err error) {
			if key, err = d.Store().Unlock(ctx, d.who, source); err == nil && ctx.Err() != nil {
				key.Close()
				return ctx.Err()
			} else if err == nil && keep {
				d.remember(d.who, source.Secret)
			}
			return err
		}, func() { d.opened(key) })
	}).Show(secret)
	if !errors.Is(problem, keys.ErrPasswordNeeded) {
		s.Fail(problem)
	}
}

func rememberBox(kind keys.Kind) *widget.Check {
	box := widgets.Checkbox("Remember it in the system keychain", false)
	box.Hidden = !identity.HasKeychain() || !identity.CanRemember(kind)
	return box
}
