package dialogs

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// whoDialog is the one that the first click on Sign leads to.
type whoDialog struct {
	*Signers
	then func()
}

// AddIdentity asks who is signing.
func (p *Signers) AddIdentity(then func()) { whoDialog{p, then}.show() }

func (d whoDialog) show() {
	s := d.NewSheet("Who is signing?", "Cancel")
	s.Dropped = func(paths []string) {
		s.Close()
		d.ImportFiles(paths, d.then)
	}
	own := d.Button("Use my certificate…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose your certificate or key"}, func(path string) { s.Dropped([]string{path}) })
	})
	token := d.Button("Use a hardware token…", s.Closing(func() { d.ImportToken("", d.then) }))
	service := d.Button("Use a signing service…", s.Closing(func() { d.useService(d.then) }))
	create := d.Button("Create a self-signed one…", s.Closing(d.create))
	s.Body.Objects = []fyne.CanvasObject{
		widgets.Lines(widgets.Strong("I have a certificate"), widgets.Muted("A certificate authority has confirmed who you are, so customers see your name. Its key is in a .pfx, .p12, .jks, PEM or .pvk file, on a token, or with a service such as Azure or AWS.")),
		widgets.Flush(container.NewHBox(own, token, service)),
		widgets.Inset(10, 8, widget.NewSeparator()),
		widgets.Lines(widgets.Strong("I don't have one yet"), widgets.Muted(identity.SelfSignedMeaning)),
		widgets.Flush(container.NewHBox(create)),
	}
	s.Show(nil)
}

// newPassword is the pair of fields for choosing one.
type newPassword struct {
	first, again *widgets.Entry
	remember     *widget.Check
}

func askNewPassword(sh *shell.Shell) newPassword {
	return newPassword{sh.PasswordEntry("Protects the key on this computer"), sh.PasswordEntry(""), rememberBox(keys.InFile)}
}

func (p newPassword) fields() fyne.CanvasObject {
	return widgets.Stack(4, widgets.Field("Password", widgets.Flush(p.first)), widgets.Field("Once more", widgets.Flush(p.again, p.remember)))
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
	name := d.Entry("Your name or your foundry's", "")
	password := askNewPassword(d.Shell)
	s := d.NewSheet("Create a self-signed identity", "Cancel", widgets.Field("Name", widgets.Flush(name)), password.fields(),
		widgets.Muted("A forgotten password can't be recovered. You can back up the key later, under Identities."))
	s.WithMain("Create", func() {
		if err := password.check(); err != nil {
			s.Fail(err)
			return
		}
		typed := name.Text
		d.keep(s, func(context.Context) (keys.Unlocked, error) { return identity.NewSelfSigned(typed) }, password.first.Text, password.remember.Checked, d.then)
	}).Show(name)
}
