package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// toolbar is the bar at the top: opening on the left, signing on the right.
type toolbar struct {
	shell   *shell
	actions *actions
	signers *signers

	content  *fyne.Container
	identity *button
	sign     *button
}

func newToolbar(sh *shell, o *opener, a *actions, signers *signers) *toolbar {
	t := &toolbar{shell: sh, actions: a, signers: signers}
	t.identity = sh.button("", t.showIdentities).with(widget.MediumImportance, theme.MenuDropDownIcon())
	t.identity.IconPlacement = widget.ButtonIconTrailingText
	t.sign = sh.button("", nil).with(widget.HighImportance, nil)
	t.content = inset(7, 10, container.NewHBox(
		sh.button("Open…", o.openFile).with(widget.MediumImportance, theme.FileIcon()),
		sh.button("Open folder…", o.openFolder).with(widget.MediumImportance, theme.FolderOpenIcon()),
		layout.NewSpacer(),
		inset(0, 4, small("Signing as", colorMuted)), t.identity, atLeast(2, 0, layout.NewSpacer()), atLeast(150, 0, t.sign),
	))
	return t
}

func (t *toolbar) refresh() {
	name := "No one yet"
	if chosen := t.signers.identity(); chosen != nil {
		name = shorten(chosen.Name, 30)
	}
	label, action := t.actions.mainButton()
	t.sign.OnTapped = action
	if enabled := action != nil; t.identity.Text != name || t.sign.Text != label || t.sign.Disabled() == enabled {
		t.identity.Text, t.sign.Text = name, label
		enable(t.sign, enabled)
		t.content.Refresh()
	}
}

func (t *toolbar) showIdentities() {
	if len(t.signers.Known) == 0 {
		t.signers.addIdentity(nil)
		return
	}
	menu := fyne.NewMenu("")
	for _, known := range t.signers.Known {
		item := fyne.NewMenuItem(shorten(known.Name, 40), func() { t.signers.useIdentity(known) })
		item.Checked = known == t.signers.identity()
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Add an identity…", func() { t.signers.addIdentity(nil) }),
		fyne.NewMenuItem("Manage identities…", t.signers.manageIdentities))
	widget.ShowPopUpMenuAtRelativePosition(menu, t.shell.Canvas(), fyne.NewPos(0, t.identity.Size().Height+2), t.identity)
}
