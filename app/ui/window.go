package ui

import (
	"crypto/x509"
	"errors"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/dsig/trust"
)

var windowSize = fyne.NewSize(1000, 640)

// window puts the parts together. It alone knows them all.
type window struct {
	*shell
	desk   *workspace.Desk
	closed chan struct{}

	signers *signers
	outlook *outlook
	trust   *trustDialogs
	viewer  *certificateViewer
	opener  *opener
	actions *actions

	menus   *menuBar
	toolbar *toolbar
	banner  *rootsBanner
	bar     *statusBar
	center  *fyne.Container
	welcome fyne.CanvasObject
	split   fyne.CanvasObject // nil, as are its panes, until something is open
	files   *fileList
	details *details
}

func newWindow(a fyne.App, p profile.Profile, post func(func()), picker picker) *window {
	w := &window{closed: make(chan struct{})}
	w.shell = &shell{
		Window: a.NewWindow(appName), app: a, post: post, picker: picker, profile: p,
		jobs:    &jobs.Runner{Post: post, Changed: w.refresh, Progressed: w.progressed},
		status:  &statusLine{changed: func() { w.bar.refresh() }},
		refresh: w.refresh,
		spareKey: func(event *fyne.KeyEvent) {
			if w.files != nil {
				w.files.typedKey(event)
			}
		},
	}
	w.desk = &workspace.Desk{Jobs: w.jobs, Bench: judge.Bench{Detail: true}, Backups: backup.Store{Profile: p}}
	w.openPaths = w.desk.Paths
	w.trust = newTrustDialogs(w.shell, w.recheck)
	w.viewer = &certificateViewer{shell: w.shell, trust: w.trust.trustCertificate}
	w.signers = &signers{
		shell: w.shell, trusted: func() func() *trust.Pool { return w.desk.Bench.Roots },
		showCertificate: w.viewer.show, confirmTrust: w.trust.confirmTrust,
	}
	w.outlook = &outlook{signers: w.signers}
	w.opener = &opener{shell: w.shell, desk: w.desk, importKeys: func(paths []string) { w.signers.importFiles(paths, nil) }, opened: w.opened}
	w.menus = &menuBar{shell: w.shell, menus: func(bar *menuBar) []*fyne.Menu { return mainMenus{w, bar}.all() }}
	w.actions = &actions{shell: w.shell, desk: w.desk, signers: w.signers}

	w.settings, _ = p.Settings() // start reports the error; the theme is needed before the first frame
	a.Settings().SetTheme(newTheme(w.settings.Theme))
	w.resetBench()
	w.Resize(windowSize)
	w.SetPadded(false)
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
	w.menus.build()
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
		known, err := w.signers.store().List()
		w.desk.Backups.Prune()
		undoable := w.desk.Backups.Last()
		return func() {
			w.signers.Known, w.desk.Undoable = known, undoable
			w.refresh()
			w.failed("Some of your settings can't be read", errors.Join(settingsErr, err))
			w.opener.open(paths)
		}
	})
	w.trust.load()
	go w.opener.watch(w.closed)
}

// resetBench makes the next inspection read the trusted roots again.
func (w *window) resetBench() {
	w.desk.Bench.Roots = sync.OnceValue(func() *trust.Pool {
		pool := new(trust.Pool)
		if err := (roots.Store{Profile: w.profile}).Fill(pool); err != nil {
			w.post(func() { w.failed("Some trusted certificates can't be read", err) })
		}
		return pool
	})
}

// recheck follows a change in whom to trust.
func (w *window) recheck() {
	w.resetBench()
	w.outlook.forget()
	w.desk.Recheck()
}

// build makes the window's content. The panes wait until there is a file.
func (w *window) build() {
	w.toolbar = newToolbar(w.shell, w.opener, w.actions, w.signers)
	w.bar = newStatusBar(w.shell, w.desk, w.actions.undo)
	w.welcome, w.split = newWelcome(w.shell, w.opener.openSample), nil
	w.center = container.NewStack(w.welcome)
	w.banner = newRootsBanner(w.trust)
	top := stack(0, onPanel(w.toolbar.content), widget.NewSeparator(), w.banner.Container)
	bottom := stack(0, widget.NewSeparator(), onPanel(w.bar.content))
	w.SetContent(container.New(frame{}, top, w.center, bottom))
	w.refresh()
}

func (w *window) buildPanes() {
	w.files = newFileList(w.shell, &w.desk.List, w.actions.closeChosen)
	signatures, steps := signaturesView{w.viewer, w.trust.importRoots}, nextSteps{w.actions, w.trust, w.publish}
	w.details = newDetails(newFilePane(w.shell, signatures, steps), &releasePane{
		typesetter: typesetter{shell: w.shell}, content: stack(8),
		list: &w.desk.List, steps: steps, signatures: signatures, signer: w.outlook.signer, revealed: w.reveal,
	})
	w.split = container.New(sidebar{}, onPanel(w.files.content), widget.NewSeparator(), w.details.scroll)
}

// refresh brings every part into line with the state.
func (w *window) refresh() {
	w.followIdentities()
	show := w.welcome
	if !w.desk.Empty() {
		if w.split == nil {
			w.buildPanes()
		}
		show = w.split
	}
	if w.center.Objects[0] != show {
		w.center.Objects[0] = show
		w.center.Refresh()
	}
	if w.split != nil {
		w.files.refresh()
		w.details.show(w.desk.CurrentRow())
	}
	if w.banner.show(w.desk.All()) {
		w.Content().Refresh()
	}
	w.toolbar.refresh()
	w.bar.refresh()
	w.menus.refresh()
}

// followIdentities keeps "Signed by you" true as identities come and go.
func (w *window) followIdentities() {
	var own [][]*x509.Certificate
	for _, known := range w.signers.Known {
		own = append(own, known.Certificates)
	}
	if w.desk.Hold(own) {
		w.opener.renew(func() {})
	}
}

func (w *window) publish() { showPageDialog(w.shell, w.signers.Known, w.signers.identity()) }

func (w *window) progressed() {
	if w.desk.Collect() {
		w.refresh()
	} else {
		w.bar.refresh()
	}
}

func (w *window) dropped(paths []string) {
	if s := w.topSheet(); s != nil && s.dropped != nil {
		s.dropped(paths)
		return
	}
	w.opener.open(paths)
}

func (w *window) opened() {
	w.menus.build() // for the recent files
	w.reveal()
}

// reveal shows the current row, and scrolls to it.
func (w *window) reveal() {
	if w.refresh(); w.files != nil {
		w.files.reveal()
	}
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
	w.signers.LockAll()
	select {
	case <-w.closed:
	default:
		close(w.closed)
		w.Close()
	}
}
