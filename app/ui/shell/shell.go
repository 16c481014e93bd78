// Package shell is what every pane and dialog needs of the window: sheets,
// background work, file dialogs, the status line and the settings.
package shell

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// Shell is the window, as its panes and dialogs see it. Its fields belong to the
// UI thread: other goroutines get copies, and come back through Post.
type Shell struct {
	*widgets.Host
	App  fyne.App
	Post func(func())
	Jobs *jobs.Runner

	// Refresh brings every part of the window into line with the state.
	Refresh func()

	// OpenPaths returns the files that are open, which nothing is saved over.
	OpenPaths func() []string

	// FileManager is platform.ShowInFolder, except in tests.
	FileManager func(path string) error

	Profile  profile.Profile
	Settings profile.Settings
	saving   chan struct{} // closed when the last change to them is on disk

	Status  *StatusLine
	Picker  Picker
	picking bool
}

// StatusLine is the last news, which the status bar shows.
type StatusLine struct {
	News    string
	Details func() // shows more of the news, or is nil
	Changed func()
}

// Say replaces the news. details may be nil.
func (s *StatusLine) Say(news string, details func()) {
	s.News, s.Details = news, details
	s.Changed()
}

// AwaitSettings returns once every change to the settings is on disk.
func (sh *Shell) AwaitSettings() {
	if sh.saving != nil {
		<-sh.saving
	}
}

// ChangeSettings applies a change at once, and saves it after those before it.
func (sh *Shell) ChangeSettings(change func(*profile.Settings)) {
	change(&sh.Settings)
	sh.Refresh()
	previous := sh.saving
	saved := make(chan struct{})
	sh.saving = saved
	sh.Background(func() func() {
		defer close(saved)
		if previous != nil {
			<-previous
		}
		err := sh.Profile.UpdateSettings(change)
		return func() {
			if err != nil {
				sh.Status.Say("Your settings were not saved: "+err.Error(), nil)
			}
		}
	})
}

// Choose shows one file dialog at a time, and calls chosen unless it is cancelled.
func (sh *Shell) Choose(p Pick, chosen func(path string)) {
	if sh.picking {
		return
	}
	sh.picking = true
	sh.Background(func() func() {
		path, err := sh.Picker(p)
		return func() {
			sh.picking = false
			if !sh.Failed(p.Title, err) && path != "" {
				chosen(path)
			}
		}
	})
}

// ShowInFolder has the system's file manager show a path.
func (sh *Shell) ShowInFolder(path string) {
	sh.Background(func() func() {
		err := sh.FileManager(path)
		return func() { sh.Failed("The folder can't be shown", err) }
	})
}

// PixelsPerPoint counts a Retina screen's doubling, which Canvas.Scale leaves out.
func (sh *Shell) PixelsPerPoint() float32 {
	const points = 100
	pixels, _ := sh.Canvas().PixelCoordinateForPosition(fyne.NewPos(points, 0))
	return max(float32(pixels)/points, 1)
}
