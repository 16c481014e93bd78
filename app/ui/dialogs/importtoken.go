package dialogs

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/token"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

const anyDriver = "Any well-known driver"

// tokenDialog lists the certificates on tokens, and takes the PIN for one.
type tokenDialog struct {
	*Signers
	module  string // empty for all the well-known drivers
	modules []string
	then    func()

	entered bool                // the token's certificates all show now
	pin     string              // that it took for that; a reader with a keypad needs none
	given   []*x509.Certificate // from files, for a token that holds its key alone
}

// tokenChoice is a certificate, or with none a token to log in to and look at again.
type tokenChoice struct {
	token.Entry
	name string
}

// ImportToken looks for tokens with one driver, or with every well-known one if
// module is empty.
func (p *Signers) ImportToken(module string, then func()) {
	d := tokenDialog{Signers: p, module: module, then: then}
	p.Jobs.Start("Looking for tokens", func(*jobs.Job) func() {
		if d.modules = token.Modules(); module != "" && !slices.Contains(d.modules, module) {
			d.modules = append(d.modules, module)
		}
		found, err := token.List(token.InModule(module))
		return func() { d.show(found, err) }
	})
}

func (d tokenDialog) choices(found []token.Listing) (all []tokenChoice) {
	for _, t := range found {
		on := fmt.Sprintf("“%s”", widgets.Shorten(t.Label, 16))
		for _, e := range t.Entries {
			all = append(all, tokenChoice{e, fmt.Sprintf("%s, until %s, on %s", widgets.Shorten(report.CertificateName(e.Certificate), 22), e.Certificate.NotAfter.Format(text.Date), on)})
		}
		if t.MayHideMore() && !d.entered {
			all = append(all, tokenChoice{token.Entry{URI: t.URI}, "What " + on + " shows after its PIN"})
		}
	}
	return all
}

func (d tokenDialog) show(found []token.Listing, problem error) {
	drivers := []string{anyDriver}
	for _, path := range d.modules {
		drivers = append(drivers, widgets.Shorten(path, 56))
	}
	driver := widgets.Dropdown(drivers, slices.Index(d.modules, d.module)+1)
	s := d.NewSheet("Use a hardware token", "Cancel", widgets.Field("Driver", widgets.Flush(driver)))
	lookWith := func(module string) {
		if !s.Working {
			s.Close()
			d.ImportToken(module, d.then)
		}
	}
	driver.OnChanged = func(string) { lookWith(append([]string{""}, d.modules...)[driver.SelectedIndex()]) }
	s.WithExtra("Another driver…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose the token's PKCS#11 driver"}, lookWith)
	})
	s.WithExtra("Look again", func() { lookWith(d.module) })

	var focus fyne.Focusable
	if choices := d.choices(found); len(choices) > 0 {
		focus = d.ask(s, choices)
	} else if len(found) > 0 {
		d.askForFile(s, found[0])
	}
	s.Show(focus)
	if problem != nil {
		s.Fail(problem)
	}
}

func (d tokenDialog) ask(s *widgets.Sheet, choices []tokenChoice) fyne.Focusable {
	var names []string
	for i, c := range choices {
		names = append(names, fmt.Sprintf("%d. %s", i+1, c.name))
	}
	choice := widgets.Dropdown(names, 0)
	pin := d.PasswordEntry("Tried once; a token locks after a few wrong ones")
	remember := rememberBox(token.Kind)
	// A PIN that is filled in goes only to the token that took it.
	pin.Text = d.pin
	s.Body.Add(widgets.Field("Certificate", widgets.Flush(choice)))
	s.Body.Add(widgets.Field("PIN", widgets.Flush(pin, remember)))
	s.WithMain("Use it", func() {
		chosen := choices[choice.SelectedIndex()]
		source := d.source(chosen.URI, pin.Text)
		pin.SetText("")
		if chosen.Certificate == nil {
			d.lookInside(s, source)
			return
		}
		source.Certificates = append([]*x509.Certificate{chosen.Certificate}, d.given...)
		d.keep(s, func(ctx context.Context) (keys.Unlocked, error) { return token.Kind.Unlock(ctx, source) }, source.Secret, remember.Checked, d.then)
	})
	return pin
}

// askForFile is for a token that shows no certificate even after a login, as a
// cloud service's driver often does.
func (d tokenDialog) askForFile(s *widgets.Sheet, bare token.Listing) {
	s.Body.Add(widgets.Paragraph(fmt.Sprintf("The token “%s” holds no signer's certificate. Drop yours here, with its intermediates.", widgets.Shorten(bare.Label, 32))))
	s.Dropped = func(paths []string) {
		s.Attempt("Reading…", func() (err error) {
			d.given, err = keyfile.Certificates(paths...)
			for _, cert := range d.given {
				if keys.ForSigner(cert) {
					bare.Entries = append(bare.Entries, token.Entry{URI: bare.URI, Certificate: cert})
				}
			}
			if err == nil && len(bare.Entries) == 0 {
				err = errors.New("your own certificate is not there; choose the one that has your name")
			}
			return err
		}, func() { d.show([]token.Listing{bare}, nil) })
	}
	s.WithMain("Add its file…", func() {
		d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose your certificate"}, func(path string) { s.Dropped([]string{path}) })
	})
}

func (d tokenDialog) lookInside(s *widgets.Sheet, source keys.Source) {
	var listing token.Listing
	s.Attempt("Logging in…", func() (err error) {
		listing, err = token.ListWithPIN(source.Locator, source.Secret)
		return err
	}, func() {
		d.entered, d.pin = true, source.Secret
		d.show([]token.Listing{listing}, nil)
	})
}
