package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// mainMenus lists the menus' items, which reach every part of the window.
type mainMenus struct {
	w *window
	*menuBar
}

func (m mainMenus) hasFiles() bool { return len(m.w.workspace.Shown()) > 0 }
func (m mainMenus) canAct() bool   { return m.hasFiles() && !m.w.Jobs.Busy() }

// hasRows is canAct that counts a release with no files to show.
func (m mainMenus) hasRows() bool { return !m.w.workspace.Empty() && !m.w.Jobs.Busy() }

func (m mainMenus) all() []*fyne.Menu {
	w := m.w
	line := fyne.NewMenuItemSeparator
	return []*fyne.Menu{
		m.fileMenu(),
		fyne.NewMenu("Edit",
			m.historyItem(w.undo, &fyne.ShortcutUndo{}, &fyne.ShortcutUndo{}),
			m.historyItem(w.redo, shiftKey(fyne.KeyZ), &fyne.ShortcutRedo{}),
			line(),
			m.command("Select All", &fyne.ShortcutSelectAll{}, m.hasFiles, func() {
				w.workspace.SelectAll()
				w.refresh()
			}),
			m.command("Find", key(fyne.KeyF), func() bool { return !w.workspace.Empty() }, func() {
				w.closeCatalogue()
				w.Canvas().Focus(w.files.search)
			}),
			line(),
			m.command("Settings…", key(fyne.KeyComma), always, func() { dialogs.ShowSettings(w.Shell, w.workspace.Current(), w.signers.Kind()) })),
		m.fontMenu(),
		fyne.NewMenu("Certificates",
			m.command("Identities…", key(fyne.KeyI), always, w.signers.ManageIdentities),
			m.command("Add an Identity…", nil, always, func() { w.signers.AddIdentity(nil) }),
			m.command("Publish a Check Page…", nil, always, w.page.Publish),
			line(),
			m.command("Trusted Certificates…", key(fyne.KeyT), always, w.trust.ManageTrust),
			m.command("Get Microsoft's Roots…", nil, always, w.trust.OfferMicrosoftRoots),
			m.command("Check Revocation Online", key(fyne.KeyK), m.canAct, w.actions.checkRevocation)),
		m.viewMenu(),
		fyne.NewMenu("Help", m.command("About FontSeal", nil, always, func() { dialogs.ShowAbout(w.Shell, w.workspace.Backups) })),
	}
}

func (m mainMenus) fileMenu() *fyne.Menu {
	w := m.w
	recent := m.command("Open Recent", nil, func() bool { return len(w.Settings.Recent) > 0 }, func() {})
	if len(w.Settings.Recent) > 0 {
		recent.Action, recent.ChildMenu = nil, fyne.NewMenu("")
		for _, path := range w.Settings.Recent {
			recent.ChildMenu.Items = append(recent.ChildMenu.Items, m.command(widgets.Shorten(path, 60), nil, always, func() { w.opener.openOne(path) }))
		}
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, fyne.NewMenuItemSeparator(), m.command("Clear This List", nil, always, func() {
			w.ChangeSettings(func(s *profile.Settings) { s.Recent = nil })
			m.build()
		}))
	}
	quit := fyne.NewMenuItem("Quit", w.quit)
	quit.IsQuit, quit.Shortcut = true, key(fyne.KeyQ)
	return fyne.NewMenu("File",
		m.command("Open…", key(fyne.KeyO), always, w.opener.openFile),
		m.command("Open Folder…", shiftKey(fyne.KeyO), always, w.opener.openFolder),
		recent,
		m.command("Open the Sample Font", nil, always, w.opener.openSample),
		m.command("Treat Each Family as a Release", nil, w.actions.canSplit, w.actions.split),
		fyne.NewMenuItemSeparator(),
		m.command("Save a Sealed Copy To…", shiftKey(fyne.KeyL), w.actions.canSeal, w.actions.saveSealedCopy),
		m.command("Save Signed Copies To…", shiftKey(fyne.KeyS), m.canAct, w.actions.saveSignedCopies),
		m.command("Export a Report as HTML…", key(fyne.KeyE), m.canAct, func() { w.actions.exportReport(".html") }),
		m.command("Export a Report as JSON…", nil, m.canAct, func() { w.actions.exportReport(".json") }),
		fyne.NewMenuItemSeparator(),
		m.command("Show in Folder", shiftKey(fyne.KeyR), m.hasCurrentRow, w.showInFolder),
		m.command("Take Off the List", key(fyne.KeyW), w.actions.canClose, w.actions.closeChosen),
		m.command("Clear the List", shiftKey(fyne.KeyW), m.hasRows, func() {
			w.workspace.Clear()
			w.refresh()
		}),
		fyne.NewMenuItemSeparator(),
		quit)
}

func (m mainMenus) fontMenu() *fyne.Menu {
	w := m.w
	onChosen := func(label string, shortcut fyne.Shortcut, t task) *fyne.MenuItem {
		return m.command(label, shortcut, m.canAct, func() { w.actions.onChosen(t) })
	}
	return fyne.NewMenu("Font",
		m.command("Seal the Release", key(fyne.KeyL), w.actions.canSeal, w.actions.sealSelected),
		m.command("Sign All", key(fyne.KeyS), m.canAct, w.actions.signAll),
		onChosen("Sign or Re-sign the Selection", key(fyne.KeyReturn), task{action: plan.Sign, afresh: true}),
		fyne.NewMenuItemSeparator(),
		onChosen("Add a Signature", nil, task{action: plan.Sign, adding: true}),
		onChosen("Counter-sign", nil, task{action: plan.CounterSign}),
		onChosen("Add a Time Stamp", nil, task{action: plan.Timestamp}),
		m.command("Give a Signed Label", nil, m.hasRows, w.actions.label),
		fyne.NewMenuItemSeparator(),
		onChosen("Repair…", key(fyne.KeyR), task{action: plan.Repair}),
		onChosen("Add a Placeholder…", nil, task{action: plan.Placeholder}),
		onChosen("Remove Signature or Placeholder", nil, task{action: plan.Remove}),
		fyne.NewMenuItemSeparator(),
		m.command("Compare With…", key(fyne.KeyD), w.canCompare, func() { w.compareWith(shell.PickFile) }),
		m.command("Compare With a Folder…", shiftKey(fyne.KeyD), w.canCompare, func() { w.compareWith(shell.PickFolder) }),
		m.command("Copy as Release Notes", shiftKey(fyne.KeyC), w.showsComparison, func() { w.details.comparison.CopyNotes() }))
}

func (m mainMenus) viewMenu() *fyne.Menu {
	w := m.w
	menu := fyne.NewMenu("View", m.command("Catalogue", key(fyne.Key0), always, w.toggleCatalogue), fyne.NewMenuItemSeparator())
	for tab, title := range []string{"Signatures", "Integrity", "Tables", "About the Font"} {
		menu.Items = append(menu.Items, m.command(title, key(fyne.KeyName(rune('1'+tab))), m.hasFiles, func() { w.details.file.selectTab(tab) }))
	}
	menu.Items = append(menu.Items,
		m.command("Scroll the Details Down", key(fyne.KeyDown), m.hasFiles, func() { w.details.scrollBy(1) }),
		m.command("Scroll the Details Up", key(fyne.KeyUp), m.hasFiles, func() { w.details.scrollBy(-1) }),
		fyne.NewMenuItemSeparator(),
		m.command("List by Family", key(fyne.Key5), m.hasFiles, func() { w.files.order.SetSelected(string(listing.ByFamily)) }),
		m.command("List by Folder", key(fyne.Key6), m.hasFiles, func() { w.files.order.SetSelected(string(listing.ByFolder)) }),
		fyne.NewMenuItemSeparator())
	for _, choice := range [][2]string{{"", "Follow the System"}, {"light", "Light"}, {"dark", "Dark"}} {
		item := m.command(choice[1], nil, always, func() {
			w.ChangeSettings(func(s *profile.Settings) { s.Theme = choice[0] })
			w.App.Settings().SetTheme(widgets.NewTheme(choice[0]))
			m.build()
		})
		item.Checked = w.Settings.Theme == choice[0]
		menu.Items = append(menu.Items, item)
	}
	return menu
}
