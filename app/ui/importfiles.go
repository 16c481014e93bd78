package ui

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
	"github.com/fontseal/fontseal/internal/text"
)

// filesDialog looks at what key files hold, and asks for what is missing.
type filesDialog struct {
	*signers
	paths    []string
	password string
	then     func()

	material keyfile.Material
}

// importFiles also gives a certificate that comes alone to the identity it belongs to.
func (p *signers) importFiles(paths []string, then func()) {
	filesDialog{signers: p, paths: paths, then: then}.read()
}

func (d filesDialog) read() {
	d.background(func() func() {
		var key keys.Unlocked
		files, err := keyfile.Load(d.paths...)
		if err == nil {
			d.material, err = keyfile.Read(files, d.password)
		}
		if err == nil {
			key, err = d.material.Unlock("")
		}
		if errors.Is(err, keys.ErrNoKey) {
			done, attachErr := d.store().Attach("", d.material.Certificates)
			switch {
			case errors.Is(attachErr, identity.ErrStrangers):
			case attachErr != nil:
				err = attachErr
			case done[0].New || slices.ContainsFunc(d.material.Certificates, identity.Intermediate):
				return func() { d.attached(done[0]) }
			default: // a root, or one's own certificate, which the user may mean to trust
				return func() { d.reloadIdentities(func() { d.show(key, keys.Reworded(keys.ErrNoKey, done[0].Sentence())) }) }
			}
		}
		return func() { d.show(key, err) }
	})
}

func (d filesDialog) attached(a identity.Attached) {
	if a.New {
		d.adopt(a.Identity, d.then)
	} else {
		d.reloadIdentities(func() {
			d.status.say(a.Sentence(), nil)
			d.showGap(a.Identity)
		})
	}
}

func (d filesDialog) show(key keys.Unlocked, problem error) {
	var names []string
	for _, path := range d.paths {
		names = append(names, filepath.Base(path))
	}
	s := d.newSheet("Use your certificate", "Cancel", field("Files", paragraph(listed(names))))
	s.dropped = func(more []string) {
		if !s.working {
			s.close()
			d.paths = slices.Concat(d.paths, slices.DeleteFunc(more, func(p string) bool { return slices.Contains(d.paths, p) }))
			d.read()
		}
	}
	s.withExtra("Add a file…", func() {
		d.choose(pick{kind: pickFile, title: "Add a key or certificate"}, func(path string) { s.dropped([]string{path}) })
	})

	var several keys.Several
	switch {
	case problem == nil:
		d.assess(key.Kind, key.Known(), func(advice identity.Advice) { s.show(d.finish(s, key, advice)) })
	case errors.As(problem, &several):
		d.askWhich(s, several)
	case errors.Is(problem, keys.ErrPasswordNeeded) || errors.Is(problem, keys.ErrWrongPassword):
		typed := d.passwordEntry("The one that protects the file")
		s.body.Add(field("Password", flush(typed)))
		s.withMain("Continue", s.closing(func() {
			d.password = typed.Text
			d.read()
		}))
		if s.show(typed); !errors.Is(problem, keys.ErrPasswordNeeded) {
			s.fail(problem)
		}
	default:
		if errors.Is(problem, keys.ErrNoKey) {
			d.offerTrust(s)
		}
		s.show(nil)
		s.fail(problem)
	}
}

// offerTrust leaves out intermediates. Trusting one would hide on this computer
// alone the fault that every customer sees.
func (d filesDialog) offerTrust(s *sheet) {
	if certs := slices.DeleteFunc(slices.Clone(d.material.Certificates), identity.Intermediate); len(certs) > 0 {
		s.body.Add(muted("To accept what others have signed under this certificate, trust it instead."))
		s.withExtra("Trust it instead…", s.closing(func() { d.confirmTrust(roots.FromFile(d.paths[0]), roots.Bundle{Certificates: certs}) }))
	}
}

func (d filesDialog) askWhich(s *sheet, several keys.Several) {
	var options []string
	for i, cert := range several.Certificates {
		options = append(options, fmt.Sprintf("%d. %s", i+1, shorten(keys.Describe(cert), 76)))
	}
	choice := widget.NewRadioGroup(options, nil)
	choice.Required, choice.Selected = true, options[max(slices.IndexFunc(several.Certificates, keys.CanSignCode), 0)]
	s.body.Add(paragraph("There are several keys. Which one signs your fonts?"))
	s.body.Add(choice)
	s.withMain("Continue", s.closing(func() {
		d.show(d.material.Unlock(roots.Fingerprint(several.Certificates[slices.Index(options, choice.Selected)].Raw)))
	})).show(nil)
}

// finish shows whose key it is. The stored copy keeps the file's password, or gets
// one now.
func (d filesDialog) finish(s *sheet, key keys.Unlocked, advice identity.Advice) (focus fyne.Focusable) {
	cert := key.Certificates[0]
	s.body.Objects = []fyne.CanvasObject{lines(append(s.body.Objects, factList([]report.Fact{
		{Name: "Signer", Value: report.CertificateName(cert)},
		{Name: "Valid until", Value: cert.NotAfter.Format(text.Date)},
	}))...)}
	addAdvice(s, advice)
	chosen := askNewPassword(d.shell)
	if password := d.material.Password; password == "" {
		s.body.Add(chosen.fields())
		focus = chosen.first
	} else {
		chosen.first.Text, chosen.again.Text = password, password
		s.body.Add(muted("FontSeal keeps its own copy of the key, encrypted under the same password."))
		s.body.Add(chosen.remember)
	}
	s.withMain("Use it", func() {
		if err := chosen.check(); err != nil {
			s.fail(err)
			return
		}
		d.keep(s, func(context.Context) (keys.Unlocked, error) { return key, nil }, chosen.first.Text, chosen.remember.Checked, d.then)
	})
	return focus
}
