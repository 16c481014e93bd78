package ui

import (
	"path/filepath"
	"time"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
)

// watchEvery is how often open files are looked at for changes. Looking, unlike
// the system's notifications, also works on network drives and through renames.
const watchEvery = time.Second

// opener gets files into the workspace, and keeps their verdicts fresh.
type opener struct {
	*shell.Shell
	workspace  *workspace.Workspace
	importKeys func(paths []string)
	opened     func()
}

// open adds fonts and releases to the list, and starts an import for key files.
func (o *opener) open(paths []string) {
	o.Background(func() func() {
		var keys, others []string
		for _, path := range paths {
			if absolute, err := filepath.Abs(path); err == nil {
				path = absolute
			}
			if keyfile.IsKeyFile(path) {
				keys = append(keys, path)
			} else {
				others = append(others, path)
			}
		}
		return func() {
			if len(others) > 0 {
				o.workspace.Open(others, func(cancelled bool) {
					if cancelled {
						o.Status.Say("Cancelled before all was checked", nil)
						return
					}
					o.Status.Say("", nil)
					o.ChangeSettings(func(s *profile.Settings) { s.AddRecent(others...) })
					o.opened()
				})
			}
			if len(keys) > 0 {
				o.Jobs.InTurn(func() { o.importKeys(keys) })
			}
		}
	})
}

func (o *opener) openOne(path string) { o.open([]string{path}) }
func (o *opener) openFile() {
	o.Choose(shell.Pick{Kind: shell.PickFile, Title: "Open a font or a zip"}, o.openOne)
}
func (o *opener) openFolder() {
	o.Choose(shell.Pick{Kind: shell.PickFolder, Title: "Open a folder of fonts"}, o.openOne)
}

func (o *opener) openSample() {
	o.Background(func() func() {
		path, err := change.SampleFont(o.Profile)
		return func() {
			if !o.Failed("The sample font can't be saved", err) {
				o.openOne(path)
			}
		}
	})
}

// watch renews the files and the catalogue as they change on disk, until the window closes.
func (o *opener) watch(closed <-chan struct{}) {
	for {
		select {
		case <-closed:
			return
		case <-time.After(watchEvery):
		}
		done := make(chan struct{})
		o.Post(func() { o.renew(func() { close(done) }) })
		select {
		case <-closed:
			return
		case <-done:
		}
	}
}

func (o *opener) renew(done func()) {
	o.workspace.RenewStale(func(renewed bool) {
		done()
		if !o.Jobs.Busy() {
			o.workspace.Recognise()
		}
		if renewed {
			o.Refresh()
		}
	})
}
