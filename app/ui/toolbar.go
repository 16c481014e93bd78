package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/family"
)

// toolbar is the bar at the top: opening on the left, signing on the right.
type toolbar struct {
	window   *window
	content  *fyne.Container
	identity *button
	sign     *button
}

func newToolbar(w *window) *toolbar {
	t := &toolbar{window: w}
	t.identity = w.button("", t.showIdentities).with(widget.MediumImportance, theme.MenuDropDownIcon())
	t.identity.IconPlacement = widget.ButtonIconTrailingText
	t.sign = w.button("", w.signAll).with(widget.HighImportance, nil)
	t.content = inset(7, 10, container.NewHBox(
		w.button("Open…", w.openFile).with(widget.MediumImportance, theme.FileIcon()),
		w.button("Open folder…", w.openFolder).with(widget.MediumImportance, theme.FolderOpenIcon()),
		layout.NewSpacer(),
		inset(0, 4, small("Signing as", colorMuted)), t.identity, atLeast(2, 0, layout.NewSpacer()), atLeast(150, 0, t.sign),
	))
	return t
}

func (t *toolbar) refresh() {
	w, name := t.window, "No one yet"
	if chosen := w.identity(); chosen != nil {
		name = shorten(chosen.Name, 30)
	}
	label, enabled := family.SignButton(w.list.Batch(), w.certificate())
	if enabled = enabled && !w.jobs.Busy(); t.identity.Text != name || t.sign.Text != label || t.sign.Disabled() == enabled {
		t.identity.Text, t.sign.Text = name, label
		enable(t.sign, enabled)
		t.content.Refresh()
	}
}

func (t *toolbar) showIdentities() {
	w := t.window
	if len(w.known) == 0 {
		w.addIdentity(nil)
		return
	}
	menu := fyne.NewMenu("")
	for _, known := range w.known {
		item := fyne.NewMenuItem(shorten(known.Name, 40), func() { w.useIdentity(known) })
		item.Checked = known == w.identity()
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Add an identity…", func() { w.addIdentity(nil) }),
		fyne.NewMenuItem("Manage identities…", w.manageIdentities))
	widget.ShowPopUpMenuAtRelativePosition(menu, w.Canvas(), fyne.NewPos(0, t.identity.Size().Height+2), t.identity)
}
