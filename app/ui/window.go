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
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/platform"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig/trust"
)

var windowSize = fyne.NewSize(1000, 640)

// window puts the parts together. It alone knows them all.
type window struct {
	*shell.Shell
	workspace *workspace.Workspace
	closed    chan struct{}

	signers *dialogs.Signers
	outlook *outlook
	trust   *dialogs.Trust
	viewer  *dialogs.CertificateViewer
	opener  *opener
	actions *actions
	undo    *historyCommand
	redo    *historyCommand

	page       *dialogs.CheckPage
	pageReadAt pageMoment
	pageBanner *banner

	menus   *menuBar
	toolbar *toolbar
	banner  *rootsBanner
	bar     *statusBar
	center  *fyne.Container
	welcome fyne.CanvasObject
	split   fyne.CanvasObject // nil, as are its panes, until something is open
	files   *fileList
	details *details

	catalogue  *catalogueView // nil unless it is on show
	lastFamily string         // that it showed
}

func newWindow(a fyne.App, p profile.Profile, post func(func()), picker shell.Picker) *window {
	w := &window{closed: make(chan struct{})}
	runner := &jobs.Runner{Post: post, Changed: w.refresh, Progressed: w.progressed}
	w.Shell = &shell.Shell{
		Host:        &widgets.Host{Window: a.NewWindow(appName), Background: runner.Background, SpareKey: w.takeSpareKey},
		App:         a,
		Post:        post,
		Picker:      picker,
		FileManager: platform.ShowInFolder,
		Profile:     p,
		Jobs:        runner,
		Status:      &shell.StatusLine{Changed: func() { w.bar.refresh() }},
		Refresh:     w.refresh,
	}
	w.workspace = &workspace.Workspace{Jobs: w.Jobs, Inspector: judge.Inspector{Detail: true}, Backups: backup.Store{Profile: p}, Planned: w.refresh}
	w.workspace.Catalogue = w.catalogueStore
	w.workspace.Matched = w.matched
	w.OpenPaths = w.workspace.Paths
	w.trust = dialogs.NewTrust(w.Shell, w.recheck)
	w.viewer = &dialogs.CertificateViewer{Shell: w.Shell, Trust: w.trust.TrustCertificate}
	w.signers = &dialogs.Signers{
		Shell: w.Shell, Trusted: func() func() *trust.Pool { return w.workspace.Inspector.Roots },
		ShowCertificate: w.viewer.Show, ConfirmTrust: w.trust.ConfirmTrust,
	}
	w.page = w.newCheckPage()
	w.outlook = &outlook{signers: w.signers}
	w.opener = &opener{Shell: w.Shell, workspace: w.workspace, importKeys: func(paths []string) { w.signers.ImportFiles(paths, nil) }, opened: w.opened}
	w.menus = &menuBar{shell: w.Shell, menus: func(bar *menuBar) []*fyne.Menu { return mainMenus{w, bar}.all() }}
	w.undo = newUndo(w.Shell, w.workspace)
	w.redo = newRedo(w.Shell, w.workspace)
	w.actions = &actions{Shell: w.Shell, workspace: w.workspace, signers: w.signers, showFiles: w.closeCatalogue}

	w.Settings, _ = p.Settings() // start reports the error; the theme is needed before the first frame
	a.Settings().SetTheme(widgets.NewTheme(w.Settings.Theme))
	w.forgetRoots()
	w.Resize(windowSize)
	w.SetPadded(false)
	w.Canvas().SetOnTypedKey(w.TypedKey)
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
	w.App.Settings().AddListener(func(fyne.Settings) {
		if now := theme.Color(theme.ColorNameBackground); now != background {
			background = now
			w.build() // shapes and pictures hold colours, not their names
		}
	})
	w.Background(func() func() {
		_, settingsErr := w.Profile.Settings()
		known, err := w.signers.Store().List()
		w.workspace.Backups.Prune()
		history := w.workspace.ReadHistory()
		return func() {
			w.signers.Known = known
			w.workspace.History = history
			w.refresh()
			w.Failed("Some of your settings can't be read", errors.Join(settingsErr, err))
			w.opener.open(paths)
		}
	})
	w.trust.Load()
	w.page.Load()
	go w.opener.watch(w.closed)
}

// forgetRoots makes the next inspection read the trusted roots again.
func (w *window) forgetRoots() {
	w.workspace.Inspector.Roots = sync.OnceValue(func() *trust.Pool {
		pool := new(trust.Pool)
		if err := (roots.Store{Profile: w.Profile}).Fill(pool); err != nil {
			w.Post(func() { w.Failed("Some trusted certificates can't be read", err) })
		}
		return pool
	})
}

// recheck follows a change in whom to trust.
func (w *window) recheck() {
	w.forgetRoots()
	w.outlook.forget()
	w.workspace.Recheck()
}

// build makes the window's content. The panes wait until there is a file.
func (w *window) build() {
	w.toolbar = newToolbar(w.Shell, w.opener, w.actions, w.signers, w.toggleCatalogue)
	if w.catalogue != nil {
		w.catalogue = newCatalogueView(w.actions.catalogue())
	}
	w.bar = newStatusBar(w.Shell, w.workspace, w.undo, w.redo)
	w.welcome = newWelcome(w.Shell, w.opener.openSample)
	w.split = nil
	w.center = container.NewStack(w.welcome)
	w.banner = newRootsBanner(w.trust)
	w.pageBanner = newBanner(w.Shell, w.page.Publish)
	banners := widgets.Stack(0, w.banner.Container, w.pageBanner.Container)
	top := widgets.Stack(0, widgets.OnPanel(w.toolbar.content), widget.NewSeparator(), banners)
	bottom := widgets.Stack(0, widget.NewSeparator(), widgets.OnPanel(w.bar.content))
	w.SetContent(container.New(widgets.Frame{}, top, w.center, bottom))
	w.refresh()
}

func (w *window) buildPanes() {
	w.files = newFileList(w.Shell, &w.workspace.List)
	w.files.closeChosen = w.actions.closeChosen
	w.files.moved = w.showCurrentRow
	w.files.showMenu = w.showRowMenu
	signatures := signaturesView{w.viewer, w.trust.ImportRoots}
	steps := nextSteps{w.actions, w.trust, w.page.Publish}
	shipment := &shipmentPane{
		typesetter: typesetter{Shell: w.Shell}, content: widgets.Stack(6), actions: w.actions, standing: w.outlook.standing,
	}
	earlier := w.details
	w.details = newDetails(w.Shell, newFilePane(w.Shell, signatures, steps), shipment, &releasePane{
		Shell: w.Shell, content: widgets.Stack(8),
		actions: w.actions, steps: steps, signatures: signatures, standing: w.outlook.standing, revealed: w.reveal,
	})
	w.split = container.New(widgets.Sidebar{}, widgets.OnPanel(w.files.content), widget.NewSeparator(), w.details.content)
	w.details.keepComparison(w.Shell, earlier)
}

// refresh brings every part into line with the state.
func (w *window) refresh() {
	w.followIdentities()
	show := w.welcome
	if !w.workspace.Empty() {
		if w.split == nil {
			w.buildPanes()
		}
		show = w.split
	}
	if w.catalogue != nil {
		w.catalogue.refresh()
		show = w.catalogue.content
	}
	if w.center.Objects[0] != show {
		w.center.Objects[0] = show
		w.center.Refresh()
	}
	w.showCurrentRow()
	if w.banner.show(&w.workspace.List) {
		w.Content().Refresh()
	}
	w.toolbar.refresh(w.catalogue != nil)
	w.followPage()
	w.bar.refresh()
}

// showCurrentRow is the part of refresh that follows the current row. It runs at
// each press of an arrow key, so nothing in it may look at every open file.
func (w *window) showCurrentRow() {
	if w.split != nil {
		w.files.refresh()
		w.details.show(&w.workspace.List)
	}
	w.menus.refresh()
}

// followIdentities keeps "Signed by you" true as identities come and go.
func (w *window) followIdentities() {
	var own [][]*x509.Certificate
	for _, known := range w.signers.Known {
		own = append(own, known.Certificates)
	}
	if w.workspace.Hold(own) {
		w.opener.renew(func() {})
	}
}

// takeSpareKey takes the keys that neither a widget nor a sheet has a use for.
func (w *window) takeSpareKey(event *fyne.KeyEvent) {
	switch {
	case event.Name == fyne.KeyEscape && w.Jobs.Busy():
		w.Jobs.Cancel()
	case w.showsComparison() && (event.Name == fyne.KeyEscape || w.Canvas().Focused() != w.files):
		w.details.comparison.TypedKey(event)
	case event.Name == fyne.KeyEscape:
		w.closeCatalogue()
	case w.catalogue != nil:
		w.catalogue.list.move(event)
	case w.files != nil:
		w.files.typedKey(event)
	}
}

func (w *window) progressed() {
	if w.workspace.Collect() {
		w.refresh()
	} else {
		w.bar.refresh()
	}
}

func (w *window) dropped(paths []string) {
	if s := w.TopSheet(); s != nil && s.Dropped != nil {
		s.Dropped(paths)
		return
	}
	if w.takesAsShipped(paths) {
		w.catalogue.add(paths)
		return
	}
	w.opener.open(paths)
}

func (w *window) opened() {
	w.closeCatalogue()
	w.menus.build() // for the recent files
	w.reveal()
}

// reveal shows the current row, and scrolls to it.
func (w *window) reveal() {
	w.refresh()
	if w.files != nil {
		w.files.reveal()
	}
}

// quit lets a running batch finish the files in hand.
func (w *window) quit() {
	if w.Jobs.Busy() {
		w.Jobs.CancelAll()
		w.Jobs.InTurn(w.quit)
		return
	}
	w.AwaitSettings()
	w.signers.LockAll()
	select {
	case <-w.closed:
	default:
		close(w.closed)
		w.Close()
	}
}
