package dialogs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service/artifact"
	"github.com/fontseal/fontseal/app/internal/identity/service/awskms"
	"github.com/fontseal/fontseal/app/internal/identity/service/vault"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// serviceForm is what to ask about a key in one service, in the words of that
// service's own console.
type serviceForm struct {
	name    string
	kind    keys.Kind
	needed  []serviceField
	extra   []serviceField
	files   serviceField // certificates to give with the key; no name if it takes none
	signIn  string
	locator func(typed []string) string // from the needed fields and then the extra ones
}

type serviceField struct{ name, hint string }

const azureSignIn = "You sign in to Azure in your browser, unless the Azure CLI is signed in already."

var azureTenant = []serviceField{{"Tenant ID", "Optional; a personal or guest account needs it"}}

var serviceForms = []serviceForm{{
	name: "Azure Artifact Signing", kind: artifact.Kind, signIn: azureSignIn, extra: azureTenant,
	needed: []serviceField{
		{"Account URI", "https://REGION.codesigning.azure.net"}, {"Account", "The account's name"}, {"Profile", "The certificate profile's name"},
	},
	locator: func(typed []string) string { return artifact.Locator(typed[0], typed[1], typed[2], typed[3]) },
}, {
	name: "Azure Key Vault", kind: vault.Kind, signIn: azureSignIn, extra: azureTenant,
	needed:  []serviceField{{"Vault URI", "https://VAULT.vault.azure.net"}, {"Certificate", "Its name in the vault"}},
	files:   serviceField{"Intermediates", "Optional; the vault does not give them"},
	locator: func(typed []string) string { return vault.Locator(typed[0], typed[1], typed[2]) },
}, {
	name: "AWS KMS", kind: awskms.Kind, signIn: "FontSeal uses the credentials that “aws configure” or “aws sso login” has left.",
	needed: []serviceField{{"Key", "Its ARN, its ID or alias/NAME"}},
	extra:  []serviceField{{"Region", "Optional with an ARN, or if the profile has one"}, {"Profile", "Optional; one of your AWS profiles"}},
	files:  serviceField{"Certificate", "The key's, with its intermediates"},
	locator: func(typed []string) string {
		return awskms.Address{Key: typed[0], Region: typed[1], Profile: typed[2]}.Locator()
	},
}}

// serviceDialog adds an identity whose key stays in a signing service.
type serviceDialog struct {
	*Signers
	then func()

	sheet   *widgets.Sheet
	form    serviceForm
	entries []*widgets.Entry
	paths   []string
	shown   *widget.RichText // their names
}

func (p *Signers) useService(then func()) { (&serviceDialog{Signers: p, then: then}).show(0) }

func (d *serviceDialog) show(chosen int) {
	var names []string
	for _, form := range serviceForms {
		names = append(names, form.name)
	}
	choice := widgets.Dropdown(names, chosen)
	s := d.NewSheet("Use a signing service", "Cancel", widgets.Field("Service", widgets.Flush(choice)))
	d.sheet = s
	d.form = serviceForms[chosen]
	d.entries = nil
	d.paths = nil
	choice.OnChanged = func(string) {
		if s.Working {
			choice.Selected = names[chosen]
			choice.Refresh()
			return
		}
		s.Close()
		d.show(choice.SelectedIndex())
	}
	rows := widgets.Stack(4)
	for _, f := range slices.Concat(d.form.needed, d.form.extra) {
		typed := d.Entry(f.hint, "")
		d.entries = append(d.entries, typed)
		rows.Add(widgets.Field(f.name, widgets.Flush(typed)))
	}
	if d.form.files.name != "" {
		d.shown = widgets.OneLine(widgets.Muted(d.form.files.hint))
		s.Dropped = func(paths []string) { d.setFiles(slices.Concat(d.paths, paths)) }
		add := d.Button("Add a file…", func() {
			d.Choose(shell.Pick{Kind: shell.PickFile, Title: "Choose a certificate"}, func(path string) { s.Dropped([]string{path}) })
		})
		rows.Add(widgets.Field(d.form.files.name, container.NewBorder(nil, nil, nil, widgets.Flush(add), d.shown)))
	}
	s.Body.Add(rows)
	s.Body.Add(widgets.Muted(d.form.signIn + " Adding the key uses no signature."))
	if runtime.GOOS == "windows" {
		s.WithExtra("From the Windows store…", s.Closing(func() { d.useWindowsStore(d.then) }))
	}
	s.WithMain("Use it", d.connect).Show(d.entries[0])
}

func (d *serviceDialog) setFiles(paths []string) {
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	d.paths = paths
	widgets.SetText(d.shown, cmp.Or(strings.Join(names, ", "), d.form.files.hint))
}

func (d *serviceDialog) connect() {
	var typed []string
	for i, e := range d.entries {
		if typed = append(typed, strings.TrimSpace(e.Text)); typed[i] == "" && i < len(d.form.needed) {
			d.sheet.Fail(fmt.Errorf("fill in “%s”", d.form.needed[i].name))
			d.Canvas().Focus(e)
			return
		}
	}
	kind := d.form.kind
	source := d.source(d.form.locator(typed), "")
	paths := d.paths
	d.keep(d.sheet, func(ctx context.Context) (key keys.Unlocked, err error) {
		if source.Certificates, err = keyfile.Certificates(paths...); err != nil {
			d.Post(func() { d.setFiles(nil) }) // there is no other way to take one back
			return key, err
		}
		if key, err = kind.Unlock(ctx, source); errors.Is(err, keys.ErrNoCertificate) {
			err = errors.New("the service holds the key alone; add its certificate's file")
		}
		return key, err
	}, "", false, d.then)
}
