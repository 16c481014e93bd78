package dialogs

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// filesDialog looks at what key files hold, and asks for what is missing.
type filesDialog struct {
	*Signers
	paths    []string
	password string
	then     func()

	material keyfile.Material
}

// ImportFiles also gives a certificate that comes alone to the identity it belongs to.
func (p *Signers) ImportFiles(paths []string, then func()) {
	filesDialog{Signers: p, paths: paths, then: then}.read()
}

func (d filesDialog) read() {
	d.Background(func() func() {
		var key keys.Unlocked
		files, err := keyfile.Load(d.paths...)
		if err == nil {
			d.material, err = keyfile.Read(files, d.password)
		}
		if err == nil {
			key, err = d.material.Unlock("")
		}
		if errors.Is(err, keys.ErrNoKey) {
			done, attachErr := d.Store().Attach("", d.material.Certificates)
			switch {
			case errors.Is(attachErr, identity.ErrStrangers):
			case attachErr != nil:
				err = attachErr
			case done[0].New || slices.ContainsFunc(d.material.Certificates, identity.Intermediate):
				return func() { d.attached(done[0]) }
			default: // a root, or one's own certificate, which the user may mean to trust
				return func() { d.ReloadIdentities(func() { d.show(key, keys.Reworded(keys.ErrNoKey, done[0].Sentence())) }) }
			}
		}
		return func() { d.show(key, err) }
	})
}

func (d filesDialog) attached(a identity.Attached) {
	if a.New {
		d.adopt(a.Identity, d.then)
	} else {
		d.ReloadIdentities(func() {
			d.Status.Say(a.Sentence(), nil)
			d.showGap(a.Identity)
		})
	}
}

func (d filesDialog) show(key keys.Unlocked, problem error) {
	var names []string
	for _, path := range d.paths {
		names = append(names, filepath.Base(path))
	}
	s := d.NewSheet("Use your certificate", "Cancel", widgets.Field("Files", widgets.Paragraph(Listed(names))))
	s.Dropped = func(more []string) {
		if !s.Working {
			s.Close()
			d.paths = slices.Concat(d.paths, slices.DeleteFunc(more, func(p string) bool { return slices.Contains(d.paths, p) }))
			d.read()
		}
	}
	s.WithExtra("Add a file…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Add a key or certificate"}, func(path string) { s.Dropped([]string{path}) })
	})

	var several keys.Several
	switch {
	case problem == nil:
		d.Assess(key.Kind, key.Known(), func(advice identity.Advice) { s.Show(d.finish(s, key, advice)) })
	case errors.As(problem, &several):
		d.askWhich(s, several)
	case errors.Is(problem, keys.ErrPasswordNeeded) || errors.Is(problem, keys.ErrWrongPassword):
		typed := d.PasswordEntry("The one that protects the file")
		s.Body.Add(widgets.Field("Password", widgets.Flush(typed)))
		s.WithMain("Continue", s.Closing(func() {
			d.password = typed.Text
			d.read()
		}))
		s.Show(typed)
		if !errors.Is(problem, keys.ErrPasswordNeeded) {
			s.Fail(problem)
		}
	default:
		if errors.Is(problem, keys.ErrNoKey) {
			d.offerTrust(s)
		}
		s.Show(nil)
		s.Fail(problem)
	}
}

// offerTrust leaves out intermediates. Trusting one would hide on this computer
// alone the fault that every customer sees.
func (d filesDialog) offerTrust(s *widgets.Sheet) {
	if certs := slices.DeleteFunc(slices.Clone(d.material.Certificates), identity.Intermediate); len(certs) > 0 {
		s.Body.Add(widgets.Muted("To accept what others have signed under this certificate, trust it instead."))
		s.WithExtra("Trust it instead…", s.Closing(func() { d.ConfirmTrust(roots.FromFile(d.paths[0]), roots.Bundle{Certificates: certs}) }))
	}
}

func (d filesDialog) askWhich(s *widgets.Sheet, several keys.Several) {
	var options []string
	for i, cert := range several.Certificates {
		option := fmt.Sprintf("%d. %s", i+1, widgets.Shorten(keys.Describe(cert), 76))
		options = append(options, widgets.Ordered(option))
	}
	choice := widget.NewRadioGroup(options, nil)
	choice.Required = true
	choice.Selected = options[max(slices.IndexFunc(several.Certificates, keys.CanSignCode), 0)]
	s.Body.Add(widgets.Paragraph("There are several keys. Which one signs your fonts?"))
	s.Body.Add(choice)
	s.WithMain("Continue", s.Closing(func() {
		d.show(d.material.Unlock(roots.Fingerprint(several.Certificates[slices.Index(options, choice.Selected)].Raw)))
	})).Show(nil)
}

// finish shows whose key it is. The stored copy keeps the file's password, or gets
// one now.
func (d filesDialog) finish(s *widgets.Sheet, key keys.Unlocked, advice identity.Advice) (focus fyne.Focusable) {
	cert := key.Certificates[0]
	s.Body.Objects = []fyne.CanvasObject{widgets.Lines(append(s.Body.Objects, widgets.FactList([]report.Fact{
		{Name: "Signer", Value: report.CertificateName(cert)},
		{Name: "Valid until", Value: cert.NotAfter.Format(text.Date)},
	}))...)}
	addAdvice(s, advice)
	chosen := askNewPassword(d.Shell)
	if password := d.material.Password; password == "" {
		s.Body.Add(chosen.fields())
		focus = chosen.first
	} else {
		chosen.first.Text = password
		chosen.again.Text = password
		s.Body.Add(widgets.Muted("FontSeal keeps its own copy of the key, encrypted under the same password."))
		s.Body.Add(chosen.remember)
	}
	s.WithMain("Use it", func() {
		if err := chosen.check(); err != nil {
			s.Fail(err)
			return
		}
		d.keep(s, func(context.Context) (keys.Unlocked, error) { return key, nil }, chosen.first.Text, chosen.remember.Checked, d.then)
	})
	return focus
}
