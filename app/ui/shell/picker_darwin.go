package shell

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/ui/internal/platform"
)

// showSystemDialog goes to the main thread, as AppKit needs.
func showSystemDialog(p Pick) (path string, err error) {
	fyne.DoAndWait(func() {
		switch p.Kind {
		case PickFolder:
			path, err = platform.ChooseFolder(p.Title)
		case PickDestination:
			path, err = platform.ChooseDestination(p.Title, p.Name)
		default:
			path, err = platform.ChooseFile(p.Title)
		}
	})
	return path, err
}
