package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// menuBar keeps the menus' items in reach or out of it.
type menuBar struct {
	shell    *shell.Shell
	menus    func(*menuBar) []*fyne.Menu
	commands []*command
}

// command is a menu item that can be out of reach.
type command struct {
	item    *fyne.MenuItem
	enabled func() bool
	label   func() string // nil if it never changes
}

func always() bool { return true }

func key(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault}
}

func shiftKey(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// command makes a menu item. Fyne gives a menu its shortcuts before anything
// else, even under a dialog or when disabled, so the item looks for itself.
func (m *menuBar) command(label string, shortcut fyne.Shortcut, enabled func() bool, action func()) *fyne.MenuItem {
	item := fyne.NewMenuItem(widgets.Ordered(label), func() {
		_, ofOurOwn := shortcut.(*desktop.CustomShortcut)
		if field, typing := m.shell.Canvas().Focused().(fyne.Shortcutable); typing && shortcut != nil && !ofOurOwn {
			field.TypedShortcut(shortcut) // Undo and Select All mean the text
		} else if m.shell.TopSheet() == nil && enabled() {
			action()
		}
	})
	item.Shortcut = shortcut
	item.Disabled = !enabled()
	m.commands = append(m.commands, &command{item: item, enabled: enabled})
	return item
}

// build makes the menus anew, as when their items have changed.
func (m *menuBar) build() {
	m.commands = nil
	m.shell.SetMainMenu(fyne.NewMainMenu(m.menus(m)...))
}

func (m *menuBar) refresh() {
	changed := false
	for _, c := range m.commands {
		disabled := !c.enabled()
		if c.item.Disabled != disabled {
			c.item.Disabled = disabled
			changed = true
		}
		if c.label == nil {
			continue
		}
		if label := widgets.Ordered(c.label()); label != c.item.Label {
			c.item.Label = label
			changed = true
		}
	}
	if changed {
		m.shell.MainMenu().Refresh()
	}
}
