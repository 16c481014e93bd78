package ui

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// whoDialog is the one that the first click on Sign leads to.
type whoDialog struct {
	*signers
	then func()
}

func (p *signers) addIdentity(then func()) { whoDialog{p, then}.show() }

func (d whoDialog) show() {
	s := d.newSheet("Who is signing?", "Cancel")
	s.dropped = func(paths []string) {
		s.close()
		d.importFiles(paths, d.then)
	}
	own := d.button("Use my certificate…", func() {
		d.choose(pick{kind: pickFile, title: "Choose your certificate or key"}, func(path string) { s.dropped([]string{path}) })
	})
	token := d.button("Use a hardware token…", s.closing(func() { d.importToken("", d.then) }))
	service := d.button("Use a signing service…", s.closing(func() { d.useService(d.then) }))
	create := d.button("Create a self-signed one…", s.closing(d.create))
	s.body.Objects = []fyne.CanvasObject{
		lines(strong("I have a certificate"), muted("A certificate authority has confirmed who you are, so customers see your name. Its key is in a .pfx, .p12, .jks, PEM or .pvk file, on a token, or with a service such as Azure or AWS.")),
		flush(container.NewHBox(own, token, service)),
		inset(10, 8, widget.NewSeparator()),
		lines(strong("I don't have one yet"), muted(identity.SelfSignedMeaning)),
		flush(container.NewHBox(create)),
	}
	s.show(nil)
}

// newPassword is the pair of fields for choosing one.
type newPassword struct {
	first, again *entry
	remember     *widget.Check
}

func askNewPassword(sh *shell) newPassword {
	return newPassword{sh.passwordEntry("Protects the key on this computer"), sh.passwordEntry(""), rememberBox(keys.InFile)}
}

func (p newPassword) fields() fyne.CanvasObject {
	return stack(4, field("Password", flush(p.first)), field("Once more", flush(p.again, p.remember)))
}

func (p newPassword) check() error {
	switch {
	case p.first.Text == "":
		return errors.New("choose a password; the key is stored encrypted under it")
	case p.first.Text != p.again.Text:
		return errors.New("the two passwords differ")
	}
	return nil
}

func (d whoDialog) create() {
	name, password := d.entry("Your name or your foundry's", ""), askNewPassword(d.shell)
	s := d.newSheet("Create a self-signed identity", "Cancel", field("Name", flush(name)), password.fields(),
		muted("A forgotten password can't be recovered. You can back up the key later, under Identities."))
	s.withMain("Create", func() {
		if err := password.check(); err != nil {
			s.fail(err)
			return
		}
		typed := name.Text
		d.keep(s, func(context.Context) (keys.Unlocked, error) { return identity.NewSelfSigned(typed) }, password.first.Text, password.remember.Checked, d.then)
	}).show(name)
}
