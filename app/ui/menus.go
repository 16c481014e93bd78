package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/profile"
)

// command is a menu item that can be out of reach.
type command struct {
	item    *fyne.MenuItem
	enabled func() bool
}

func key(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault}
}

func shiftKey(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// command makes a menu item. Fyne gives a menu its shortcuts before anything
// else, even under a dialog or when disabled, so the item looks for itself.
func (w *window) command(label string, shortcut fyne.Shortcut, enabled func() bool, action func()) *fyne.MenuItem {
	item := fyne.NewMenuItem(label, func() {
		_, ofOurOwn := shortcut.(*desktop.CustomShortcut)
		if field, typing := w.Canvas().Focused().(fyne.Shortcutable); typing && shortcut != nil && !ofOurOwn {
			field.TypedShortcut(shortcut) // Undo and Select All mean the text
		} else if w.topSheet() == nil && enabled() {
			action()
		}
	})
	item.Shortcut, item.Disabled = shortcut, !enabled()
	w.commands = append(w.commands, &command{item, enabled})
	return item
}

func (w *window) refreshMenus() {
	changed := false
	for _, c := range w.commands {
		disabled := !c.enabled()
		changed, c.item.Disabled = changed || c.item.Disabled != disabled, disabled
	}
	if changed {
		w.MainMenu().Refresh()
	}
}

func always() bool { return true }

func (w *window) hasFiles() bool { return len(w.list.Shown()) > 0 }
func (w *window) canAct() bool   { return w.hasFiles() && !w.jobs.Busy() }

func (w *window) buildMenus() {
	w.commands = nil
	line := fyne.NewMenuItemSeparator
	w.SetMainMenu(fyne.NewMainMenu(
		w.fileMenu(),
		fyne.NewMenu("Edit",
			w.command("Undo", &fyne.ShortcutUndo{}, func() bool { return w.undoable != nil && !w.jobs.Busy() }, w.undo),
			line(),
			w.command("Select All", &fyne.ShortcutSelectAll{}, w.hasFiles, func() {
				w.list.SelectAll()
				w.refresh()
			}),
			w.command("Find", key(fyne.KeyF), func() bool { return w.list.Len() > 0 }, func() { w.Canvas().Focus(w.files.search) }),
			line(),
			w.command("Settings…", key(fyne.KeyComma), always, w.showSettings)),
		w.fontMenu(),
		fyne.NewMenu("Certificates",
			w.command("Identities…", key(fyne.KeyI), always, w.manageIdentities),
			w.command("Add an Identity…", nil, always, func() { w.addIdentity(nil) }),
			line(),
			w.command("Trusted Certificates…", key(fyne.KeyT), always, w.manageTrust),
			w.command("Get Microsoft's Roots…", nil, always, w.offerMicrosoftRoots),
			w.command("Check Revocation Online", key(fyne.KeyK), w.canAct, w.checkRevocation)),
		w.viewMenu(),
		fyne.NewMenu("Help", w.command("About FontSeal", nil, always, w.showAbout)),
	))
}

func (w *window) fileMenu() *fyne.Menu {
	recent := w.command("Open Recent", nil, func() bool { return len(w.settings.Recent) > 0 }, func() {})
	if len(w.settings.Recent) > 0 {
		recent.Action, recent.ChildMenu = nil, fyne.NewMenu("")
		for _, path := range w.settings.Recent {
			recent.ChildMenu.Items = append(recent.ChildMenu.Items, w.command(shorten(path, 60), nil, always, func() { w.open([]string{path}) }))
		}
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, fyne.NewMenuItemSeparator(), w.command("Clear This List", nil, always, func() {
			w.changeSettings(func(s *profile.Settings) { s.Recent = nil })
			w.buildMenus()
		}))
	}
	quit := fyne.NewMenuItem("Quit", w.quit)
	quit.IsQuit, quit.Shortcut = true, key(fyne.KeyQ)
	return fyne.NewMenu("File",
		w.command("Open…", key(fyne.KeyO), always, w.openFile),
		w.command("Open Folder…", shiftKey(fyne.KeyO), always, w.openFolder),
		recent,
		w.command("Open the Sample Font", nil, always, w.openSample),
		fyne.NewMenuItemSeparator(),
		w.command("Save Signed Copies To…", shiftKey(fyne.KeyS), w.canAct, w.saveSignedCopies),
		w.command("Export a Report as HTML…", key(fyne.KeyE), w.canAct, func() { w.exportReport(".html") }),
		w.command("Export a Report as JSON…", nil, w.canAct, func() { w.exportReport(".json") }),
		fyne.NewMenuItemSeparator(),
		w.command("Take Off the List", key(fyne.KeyW), w.canAct, func() { w.closeFiles(w.list.Chosen()) }),
		w.command("Clear the List", shiftKey(fyne.KeyW), w.canAct, func() { w.closeFiles(w.list.All()) }),
		fyne.NewMenuItemSeparator(),
		quit)
}

func (w *window) fontMenu() *fyne.Menu {
	onChosen := func(label string, shortcut fyne.Shortcut, t task) *fyne.MenuItem {
		return w.command(label, shortcut, w.canAct, func() {
			t.files = w.list.Chosen()
			w.perform(t)
		})
	}
	return fyne.NewMenu("Font",
		w.command("Sign All", key(fyne.KeyS), w.canAct, w.signAll),
		onChosen("Sign or Re-sign the Selection", key(fyne.KeyReturn), task{action: change.Sign}),
		fyne.NewMenuItemSeparator(),
		onChosen("Add a Signature", nil, task{action: change.Sign, adding: true}),
		onChosen("Counter-sign", nil, task{action: change.CounterSign}),
		onChosen("Add a Time Stamp", nil, task{action: change.Timestamp}),
		onChosen("Give a Signed Label", nil, task{action: change.Label}),
		fyne.NewMenuItemSeparator(),
		onChosen("Repair…", key(fyne.KeyR), task{action: change.Repair}),
		onChosen("Add a Placeholder…", nil, task{action: change.Placeholder}),
		onChosen("Remove Signature or Placeholder", nil, task{action: change.Remove}))
}

func (w *window) viewMenu() *fyne.Menu {
	menu := fyne.NewMenu("View")
	for tab, title := range []string{"Signatures", "Integrity", "Tables", "About the Font"} {
		menu.Items = append(menu.Items, w.command(title, key(fyne.KeyName(rune('1'+tab))), w.hasFiles, func() { w.details.selectTab(tab) }))
	}
	menu.Items = append(menu.Items,
		w.command("Scroll the Details Down", key(fyne.KeyDown), w.hasFiles, func() { w.details.scrollBy(1) }),
		w.command("Scroll the Details Up", key(fyne.KeyUp), w.hasFiles, func() { w.details.scrollBy(-1) }),
		fyne.NewMenuItemSeparator())
	for _, choice := range [][2]string{{"", "Follow the System"}, {"light", "Light"}, {"dark", "Dark"}} {
		item := w.command(choice[1], nil, always, func() { w.setTheme(choice[0]) })
		item.Checked = w.settings.Theme == choice[0]
		menu.Items = append(menu.Items, item)
	}
	return menu
}
