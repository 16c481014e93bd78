package ui

import (
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
)

const anyDriver = "Any well-known driver"

// importToken lists the certificates on the tokens of a driver, or of all the
// well-known ones if module is empty.
func (w *window) importToken(module string, then func()) {
	w.startJob("Looking for tokens", func(*job, judge.Bench) func() {
		modules := identity.Modules()
		if module != "" && !slices.Contains(modules, module) {
			modules = append(modules, module)
		}
		found, err := identity.TokenCertificates(module)
		switch {
		case len(modules) == 0:
			err = errors.New("no well-known driver is installed; install the one from your token's maker, or choose its file")
		case err == nil && len(found) == 0:
			err = errors.New("the token holds no signer's certificate")
		}
		return func() { w.tokenSheet(module, modules, found, err, then) }
	})
}

func (w *window) tokenSheet(module string, modules []string, found []identity.TokenCertificate, problem error, then func()) {
	drivers := []string{anyDriver}
	for _, path := range modules {
		drivers = append(drivers, shorten(path, 56))
	}
	driver := dropdown(drivers, slices.Index(modules, module)+1)
	s := w.newSheet("Use a hardware token", "Cancel", field("Driver", flush(driver)))
	lookWith := func(module string) {
		if !s.working {
			s.close()
			w.importToken(module, then)
		}
	}
	driver.OnChanged = func(string) { lookWith(append([]string{""}, modules...)[driver.SelectedIndex()]) }
	s.withExtra("Another driver…", func() { w.choose(pick{kind: pickFile, title: "Choose the token's PKCS#11 driver"}, lookWith) })
	s.withExtra("Look again", func() { lookWith(module) })

	var focus fyne.Focusable
	if problem == nil {
		var names []string
		for i, t := range found {
			names = append(names, fmt.Sprintf("%d. %s, on “%s”", i+1, shorten(report.CertificateName(t.Certificate), 32), shorten(t.Token, 20)))
		}
		choice, pin, remember := dropdown(names, 0), w.passwordEntry("Tried once; a token locks after a few wrong ones"), rememberBox()
		s.body.Add(field("Certificate", flush(choice)))
		s.body.Add(field("PIN", flush(pin, remember)))
		s.withMain("Use it", func() {
			chosen, typed := found[choice.SelectedIndex()], pin.Text
			pin.SetText("")
			w.keep(s, func() (dsig.Signer, error) { return chosen.Open(typed) }, typed, remember.Checked, then)
		})
		focus = pin
	}
	if s.show(focus); problem != nil {
		s.fail(problem)
	}
}
