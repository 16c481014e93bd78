package ui

import (
	"errors"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/roots"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// importFiles looks at what the files hold, and asks for what is missing.
func (w *window) importFiles(paths []string, password string, then func()) {
	w.background(func() func() {
		var signer dsig.Signer
		m, err := identity.ReadFiles(paths, password)
		if err == nil {
			signer, err = m.Signer()
		}
		if errors.Is(err, identity.ErrNoKey) { // perhaps the answer to a certificate request
			if added, err := w.identities.Attach("", m.Certificates); err == nil {
				return func() { w.adopt(added, then) }
			}
		}
		return func() { w.importSheet(paths, password, m, signer, err, then) }
	})
}

func (w *window) importSheet(paths []string, password string, m identity.Material, signer dsig.Signer, problem error, then func()) {
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	s := w.newSheet("Use your certificate", "Cancel", field("Files", paragraph(listed(names))))
	s.dropped = func(more []string) {
		if !s.working {
			s.close()
			w.importFiles(append(paths, slices.DeleteFunc(more, func(p string) bool { return slices.Contains(paths, p) })...), password, then)
		}
	}
	s.withExtra("Add a file…", func() {
		w.choose(pick{kind: pickFile, title: "Add a key or certificate"}, func(path string) { s.dropped([]string{path}) })
	})

	var focus fyne.Focusable
	switch {
	case errors.Is(problem, identity.ErrPasswordNeeded) || errors.Is(problem, identity.ErrWrongPassword):
		typed := w.passwordEntry("The one that protects the file")
		s.body.Add(field("Password", flush(typed)))
		s.withMain("Continue", s.closing(func() { w.importFiles(paths, typed.Text, then) }))
		focus = typed
	case errors.Is(problem, identity.ErrNoKey):
		s.body.Add(muted("If this is someone else's certificate, you may want to trust it instead."))
		s.withExtra("Trust it instead…", s.closing(func() { w.confirmTrust(roots.FromFile(paths[0]), roots.Bundle{Certificates: m.Certificates}) }))
	case problem == nil:
		focus = w.finishImport(s, signer, password, then)
	}
	if s.show(focus); problem != nil && !errors.Is(problem, identity.ErrPasswordNeeded) {
		s.fail(problem)
	}
}

// finishImport shows whose key it is. The stored copy keeps the file's password,
// or gets one now.
func (w *window) finishImport(s *sheet, signer dsig.Signer, password string, then func()) (focus fyne.Focusable) {
	cert := signer.Certificates[0]
	s.body.Objects = []fyne.CanvasObject{lines(append(s.body.Objects, factList([]report.Fact{
		{Name: "Signer", Value: report.CertificateName(cert)},
		{Name: "Valid until", Value: cert.NotAfter.Format(text.Date)},
	}))...)}
	for _, warning := range identity.Warnings(cert) {
		s.body.Add(marked(report.Caution, paragraph(text.Sentence(warning))))
	}
	chosen := w.newPassword()
	if password == "" {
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
		w.keep(s, func() (dsig.Signer, error) { return signer, nil }, chosen.first.Text, chosen.remember.Checked, then)
	})
	return focus
}
