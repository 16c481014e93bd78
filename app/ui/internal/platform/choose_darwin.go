package platform

import (
	"fmt"

	"github.com/ebitengine/purego/objc"
)

// The dialog library sets only a panel's title, which macOS does not show. These
// functions must be called on the main thread, and return "" if the user cancels.

// ChooseFile asks for a file that exists.
func ChooseFile(message string) (string, error) {
	return runPanel(message, func() objc.ID { return class("NSOpenPanel").Send(sel("openPanel")) })
}

// ChooseFolder asks for a folder, which the user may make.
func ChooseFolder(message string) (string, error) {
	return runPanel(message, func() objc.ID {
		panel := class("NSOpenPanel").Send(sel("openPanel"))
		panel.Send(sel("setCanChooseFiles:"), false)
		panel.Send(sel("setCanChooseDirectories:"), true)
		panel.Send(sel("setCanCreateDirectories:"), true)
		return panel
	})
}

// ChooseDestination asks where to save a file, and suggests a name.
func ChooseDestination(message, name string) (string, error) {
	return runPanel(message, func() objc.ID {
		panel := class("NSSavePanel").Send(sel("savePanel"))
		panel.Send(sel("setNameFieldStringValue:"), nsString(name))
		return panel
	})
}

func runPanel(message string, newPanel func() objc.ID) (path string, err error) {
	defer func() {
		if failure := recover(); failure != nil { // purego has no other way to fail
			err = fmt.Errorf("the file dialog can't be shown (%v); drop the file on the window instead", failure)
		}
	}()
	pool := class("NSAutoreleasePool").Send(sel("new"))
	defer pool.Send(sel("drain"))

	app := class("NSApplication").Send(sel("sharedApplication"))
	usual := app.Send(sel("mainMenu")).Send(sel("retain")).Send(sel("autorelease"))
	app.Send(sel("setMainMenu:"), editingMenus())
	defer app.Send(sel("setMainMenu:"), usual)

	panel := newPanel()
	panel.Send(sel("setMessage:"), nsString(message))
	const responseOK = 1 // NSModalResponseOK
	if objc.Send[int](panel, sel("runModal")) != responseOK {
		return "", nil
	}
	return objc.Send[string](panel.Send(sel("URL")).Send(sel("path")), sel("UTF8String")), nil
}

// editingMenus returns the menu bar to show beside a panel. Its fields get ⌘V and
// the like only from menu items with the standard actions, and Fyne's have none.
func editingMenus() objc.ID {
	newMenu := func(title string) objc.ID {
		return class("NSMenu").Send(sel("alloc")).Send(sel("initWithTitle:"), nsString(title)).Send(sel("autorelease"))
	}
	add := func(menu objc.ID, title string, action objc.SEL, key string) objc.ID {
		return menu.Send(sel("addItemWithTitle:action:keyEquivalent:"), nsString(title), action, nsString(key))
	}
	edit := newMenu("Edit")
	add(edit, "Undo", sel("undo:"), "z")
	add(edit, "Redo", sel("redo:"), "Z")
	add(edit, "Cut", sel("cut:"), "x")
	add(edit, "Copy", sel("copy:"), "c")
	add(edit, "Paste", sel("paste:"), "v")
	add(edit, "Select All", sel("selectAll:"), "a")

	bar := newMenu("")
	add(bar, "", 0, "").Send(sel("setSubmenu:"), newMenu("")) // the first is the application's
	add(bar, "Edit", 0, "").Send(sel("setSubmenu:"), edit)
	return bar
}

func class(name string) objc.ID { return objc.ID(objc.GetClass(name)) }

func nsString(s string) objc.ID { return class("NSString").Send(sel("stringWithUTF8String:"), s) }
