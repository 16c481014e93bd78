package ui

import (
	"errors"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/backup"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/jobs"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/roots"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

var windowSize = fyne.NewSize(1000, 640)

// window is the one window and its state.
type window struct {
	*shell

	identities   identity.Store
	roots        roots.Store
	backups      backup.Store
	microsoftURL string

	known    []*identity.Identity
	unlocked map[string]dsig.Signer // by ID; one password or PIN serves until the window closes
	warned   map[string]bool        // by ID
	bench    judge.Bench
	list     family.List
	undoable *backup.Undoable

	foundMu sync.Mutex
	found   []*judge.File
	closed  chan struct{}

	toolbar  *toolbar
	files    *fileList
	details  *details
	bar      *statusBar
	commands []*command
	center   *fyne.Container
	welcome  fyne.CanvasObject
	split    fyne.CanvasObject
}

func newWindow(a fyne.App, p profile.Profile, post func(func()), picker picker) *window {
	w := &window{
		identities: identity.Store{Profile: p}, roots: roots.Store{Profile: p}, backups: backup.Store{Profile: p},
		microsoftURL: roots.MicrosoftURL,
		unlocked:     map[string]dsig.Signer{}, warned: map[string]bool{}, closed: make(chan struct{}),
	}
	w.shell = &shell{
		Window: a.NewWindow(appName), app: a, post: post, picker: picker, profile: p,
		jobs:     &jobs.Runner{Post: post, Changed: w.refresh, Progressed: w.progressed},
		status:   &statusLine{changed: func() { w.bar.refresh() }},
		refresh:  w.refresh,
		spareKey: func(event *fyne.KeyEvent) { w.files.typedKey(event) },
	}
	w.settings, _ = p.Settings() // start reports the error; the theme is needed before the first frame
	a.Settings().SetTheme(newTheme(w.settings.Theme))
	w.resetBench()
	w.Resize(windowSize)
	w.SetPadded(false)
	w.SetMaster()
	w.Canvas().SetOnTypedKey(w.typedKey)
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) {
		var paths []string
		for _, uri := range uris {
			paths = append(paths, uri.Path()) // as the system gave it: "#" and "%" are not escapes
		}
		w.dropped(paths)
	})
	return w
}

// appear shows the window and fills it. Loading Fyne's fonts takes nearly as long
// as starting OpenGL, so the two run side by side.
func (w *window) appear() {
	var fonts sync.WaitGroup
	fonts.Go(func() {
		for _, bold := range []bool{false, true} {
			fyne.MeasureText(appName, theme.TextSize(), fyne.TextStyle{Bold: bold})
		}
	})
	w.Show()
	fonts.Wait()
	w.build()
	w.buildMenus()
	w.Show() // paints now, not at the event loop's first tick
}

// start does what can wait until the window is on screen.
func (w *window) start(paths []string) {
	background := theme.Color(theme.ColorNameBackground)
	w.app.Settings().AddListener(func(fyne.Settings) {
		if now := theme.Color(theme.ColorNameBackground); now != background {
			background = now
			w.build() // shapes and pictures hold colours, not their names
		}
	})
	w.background(func() func() {
		_, settingsErr := w.profile.Settings()
		known, err := w.identities.List()
		w.backups.Prune()
		undoable := w.backups.Last()
		return func() {
			w.known, w.undoable = known, undoable
			w.refresh()
			w.failed("Some of your settings can't be read", errors.Join(settingsErr, err))
			w.open(paths)
		}
	})
	go w.watch()
}

// resetBench makes the next inspection read the trusted roots again.
func (w *window) resetBench() {
	w.bench = judge.Bench{Detail: true, Roots: sync.OnceValue(func() *trust.Pool {
		pool := new(trust.Pool)
		if err := errors.Join(roots.AddSystem(pool), w.roots.AddTo(pool)); err != nil {
			w.post(func() { w.failed("Some trusted certificates can't be read", err) })
		}
		return pool
	})}
}

// build makes the window's content. The panes wait until there is a file.
func (w *window) build() {
	w.toolbar, w.bar = newToolbar(w), newStatusBar(w)
	w.files, w.details, w.split = &fileList{window: w}, &details{window: w}, nil
	w.welcome = newWelcome(w)
	w.center = container.NewStack(w.welcome)
	top := stack(0, onPanel(w.toolbar.content), widget.NewSeparator())
	bottom := stack(0, widget.NewSeparator(), onPanel(w.bar.content))
	w.SetContent(container.New(frame{}, top, w.center, bottom))
	w.refresh()
}

// refresh brings every part into line with the state.
func (w *window) refresh() {
	show := w.welcome
	if w.list.Len() > 0 {
		if w.split == nil {
			w.split = container.New(sidebar{}, onPanel(w.files.build()), widget.NewSeparator(), w.details.build())
		}
		show = w.split
	}
	if w.center.Objects[0] != show {
		w.center.Objects[0] = show
		w.center.Refresh()
	}
	if w.split != nil {
		w.files.refresh()
		w.details.show(w.list.Current())
	}
	w.toolbar.refresh()
	w.bar.refresh()
	w.refreshMenus()
}

// quit lets a running batch finish the files in hand.
func (w *window) quit() {
	if w.jobs.Busy() {
		w.jobs.CancelAll()
		w.jobs.InTurn(w.quit)
		return
	}
	if w.saving != nil {
		<-w.saving
	}
	for _, signer := range w.unlocked {
		identity.Release(signer)
	}
	select {
	case <-w.closed:
	default:
		close(w.closed)
		w.Close()
	}
}

func (w *window) progressed() {
	if w.collect() {
		w.refresh()
	} else {
		w.bar.refresh()
	}
}
