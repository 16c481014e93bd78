package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
)

// shell is what every pane and dialog needs of the window: sheets, controls,
// background work, file dialogs, the status line and the settings. Its fields belong to the UI thread: other goroutines
// get copies, and come back through post.
type shell struct {
	fyne.Window
	app  fyne.App
	post func(func())
	jobs *jobs.Runner

	// refresh brings every part of the window into line with the state.
	refresh func()
	// spareKey takes the keys that neither a widget nor a sheet has a use for.
	spareKey func(*fyne.KeyEvent)

	// openPaths returns the files that are open, which nothing is saved over.
	openPaths func() []string

	profile  profile.Profile
	settings profile.Settings
	saving   chan struct{} // closed when the last change to them is on disk

	status  *statusLine
	sheets  []*sheet
	picker  picker
	picking bool
}

// statusLine is the last news, which the status bar shows.
type statusLine struct {
	news    string
	details func() // shows more of the news, or is nil
	changed func()
}

func (s *statusLine) say(news string, details func()) {
	s.news, s.details = news, details
	s.changed()
}

// background runs work off the UI thread, and then what it returns on it.
func (sh *shell) background(work func() func()) { sh.jobs.Background(work) }

// changeSettings applies a change at once, and saves it after those before it.
func (sh *shell) changeSettings(change func(*profile.Settings)) {
	change(&sh.settings)
	sh.refresh()
	previous, saved := sh.saving, make(chan struct{})
	sh.saving = saved
	sh.background(func() func() {
		defer close(saved)
		if previous != nil {
			<-previous
		}
		err := sh.profile.UpdateSettings(change)
		return func() {
			if err != nil {
				sh.status.say("Your settings were not saved: "+err.Error(), nil)
			}
		}
	})
}

// choose shows one file dialog at a time, and calls chosen unless it is cancelled.
func (sh *shell) choose(p pick, chosen func(path string)) {
	if sh.picking {
		return
	}
	sh.picking = true
	sh.background(func() func() {
		path, err := sh.picker(p)
		return func() {
			if sh.picking = false; !sh.failed(p.title, err) && path != "" {
				chosen(path)
			}
		}
	})
}

// pixelsPerPoint counts a Retina screen's doubling, which Canvas.Scale leaves out.
func (sh *shell) pixelsPerPoint() float32 {
	const points = 100
	pixels, _ := sh.Canvas().PixelCoordinateForPosition(fyne.NewPos(points, 0))
	return max(float32(pixels)/points, 1)
}
