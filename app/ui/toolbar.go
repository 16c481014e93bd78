package ui

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// toolbar is the bar at the top: opening on the left, signing on the right.
type toolbar struct {
	shell   *shell.Shell
	actions *actions
	signers *dialogs.Signers

	content   *fyne.Container
	catalogue *widgets.Button
	identity  *widgets.Button
	sign      *widgets.Button
	shown     listing.Offer // on that button
}

func newToolbar(sh *shell.Shell, o *opener, a *actions, signers *dialogs.Signers, toggleCatalogue func()) *toolbar {
	t := &toolbar{shell: sh, actions: a, signers: signers}
	t.identity = sh.Button("", t.showIdentities).With(widget.MediumImportance, theme.MenuDropDownIcon())
	t.identity.IconPlacement = widget.ButtonIconTrailingText
	t.catalogue = sh.Button(toCatalogue, toggleCatalogue).With(widget.MediumImportance, theme.StorageIcon())
	t.sign = sh.Button("", nil)
	t.content = widgets.Inset(7, 10, container.NewHBox(
		sh.Button("Open…", o.openFile).With(widget.MediumImportance, theme.FileIcon()),
		sh.Button("Open folder…", o.openFolder).With(widget.MediumImportance, theme.FolderOpenIcon()),
		t.catalogue,
		layout.NewSpacer(),
		widgets.Inset(0, 4, widgets.Small("Signing as", widgets.ColorMuted)), t.identity, widgets.AtLeast(2, 0, layout.NewSpacer()), widgets.AtLeast(150, 0, t.sign),
	))
	return t
}

const toCatalogue, fromCatalogue = "Catalogue", "Back to fonts"

func (t *toolbar) refresh(inCatalogue bool) {
	label, icon := toCatalogue, theme.StorageIcon()
	if inCatalogue {
		label, icon = fromCatalogue, theme.NavigateBackIcon()
	}
	name := "No one yet"
	if chosen := t.signers.Identity(); chosen != nil {
		name = widgets.Shorten(chosen.Name, 24)
	}
	main := t.actions.mainOffer()
	main.Label = cmp.Or(main.Label, t.shown.Label, "Sign") // the words stay while a plan is being made
	main.Enabled = main.Enabled && !t.shell.Jobs.Busy() && !inCatalogue
	t.sign.OnTapped = main.action
	if t.identity.Text == name && t.shown == main.Offer && t.catalogue.Text == label {
		return
	}
	t.shown = main.Offer
	t.catalogue.Text = label
	t.catalogue.SetIcon(icon)
	t.identity.Text = name
	t.sign.Text = main.Label
	t.sign.Importance = widget.MediumImportance
	if main.Primary {
		t.sign.Importance = widget.HighImportance
	}
	widgets.Enable(t.sign, main.Enabled)
	t.content.Refresh()
}

func (t *toolbar) showIdentities() {
	if len(t.signers.Known) == 0 {
		t.signers.AddIdentity(nil)
		return
	}
	menu := fyne.NewMenu("")
	for _, known := range t.signers.Known {
		item := fyne.NewMenuItem(widgets.Ordered(widgets.Shorten(known.Name, 40)), func() { t.signers.UseIdentity(known) })
		item.Checked = known == t.signers.Identity()
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Add an identity…", func() { t.signers.AddIdentity(nil) }),
		fyne.NewMenuItem("Manage identities…", t.signers.ManageIdentities))
	widget.ShowPopUpMenuAtRelativePosition(menu, t.shell.Canvas(), fyne.NewPos(0, t.identity.Size().Height+2), t.identity)
}
