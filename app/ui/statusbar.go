package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// statusBar is the bar at the bottom: the tally or the last news, a job's
// progress, Undo and Redo.
type statusBar struct {
	shell      *shell.Shell
	workspace  *workspace.Workspace
	undo, redo *historyCommand

	content    *fyne.Container
	label      *widget.RichText
	bar        *progressBar
	busy       *fyne.Container
	more       *widgets.Button
	undoButton *widgets.Button
	redoButton *widgets.Button
}

func newStatusBar(sh *shell.Shell, ws *workspace.Workspace, undo, redo *historyCommand) *statusBar {
	s := &statusBar{shell: sh, workspace: ws, undo: undo, redo: redo, label: widgets.OneLine(widgets.Muted("")), bar: newProgressBar()}
	s.busy = container.NewHBox(widgets.AtLeast(150, 0, widgets.Inset(0, 6, s.bar.Container)), sh.Button("Cancel", sh.Jobs.Cancel))
	s.more = sh.Button("Details…", func() { sh.Status.Details() }).With(widget.LowImportance, nil)
	s.undoButton = sh.Button("", undo.run).With(widget.LowImportance, theme.ContentUndoIcon())
	s.redoButton = sh.Button("", redo.run).With(widget.LowImportance, theme.ContentRedoIcon())
	buttons := container.NewHBox(s.busy, s.more, s.undoButton, s.redoButton)
	s.content = widgets.Inset(2, 8, container.NewBorder(nil, nil, nil, buttons, s.label))
	return s
}

func (s *statusBar) refresh() {
	job := s.shell.Jobs.Current()
	if job != nil {
		progress := job.Progress()
		widgets.SetText(s.label, progress.String())
		s.bar.fraction = float32(progress.Fraction())
	} else {
		widgets.SetText(s.label, s.idleText())
	}
	s.busy.Hidden = job == nil
	s.more.Hidden = job != nil || s.shell.Status.Details == nil
	s.undoButton.Hidden = !s.undo.enabled()
	s.redoButton.Hidden = !s.redo.enabled()
	s.undoButton.Text = s.undo.label()
	s.redoButton.Text = s.redo.label()
	if s.undo.enabled() { // there is room for one name
		s.redoButton.Text = s.redo.verb
	}
	s.content.Refresh()
}

// idleText is the last news, and the tally if there is room for both.
func (s *statusBar) idleText() string {
	const room = 80 // characters; news that is cut short helps nobody
	news := s.shell.Status.News
	if len(s.workspace.Shown()) == 0 {
		return news
	}
	tally := report.Tally(s.workspace.All())
	switch {
	case news == "":
		return tally
	case len(news)+len(tally) > room:
		return news
	}
	return news + "   ·   " + tally
}

// progressBar has a grey track. Fyne's is tinted, so that an empty bar looks full.
type progressBar struct {
	*fyne.Container
	fraction float32
}

func newProgressBar() *progressBar {
	const height = 6
	track, done := canvas.NewRectangle(theme.Color(theme.ColorNameButton)), canvas.NewRectangle(theme.Color(theme.ColorNamePrimary))
	track.CornerRadius, done.CornerRadius = height/2, height/2
	b := new(progressBar)
	b.Container = widgets.Placed(0, func(size fyne.Size) {
		widgets.Put(track, 0, (size.Height-height)/2, size.Width, height)
		widgets.Put(done, 0, (size.Height-height)/2, max(size.Width*b.fraction, height), height)
	}, track, done)
	return b
}
