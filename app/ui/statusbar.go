package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// statusBar is the bar at the bottom: the tally or the last news, a job's
// progress, and Undo.
type statusBar struct {
	shell *shell.Shell
	desk  *workspace.Desk

	content *fyne.Container
	label   *widget.RichText
	bar     *progressBar
	busy    *fyne.Container
	more    *widgets.Button
	undo    *widgets.Button
}

func newStatusBar(sh *shell.Shell, d *workspace.Desk, undo func()) *statusBar {
	s := &statusBar{shell: sh, desk: d, label: widgets.OneLine(widgets.Muted("")), bar: newProgressBar()}
	s.busy = container.NewHBox(widgets.AtLeast(150, 0, widgets.Inset(0, 6, s.bar.Container)), sh.Button("Cancel", sh.Jobs.Cancel))
	s.more = sh.Button("Details…", func() { sh.Status.Details() }).With(widget.LowImportance, nil)
	s.undo = sh.Button("Undo", undo).With(widget.LowImportance, theme.ContentUndoIcon())
	s.content = widgets.Inset(2, 8, container.NewBorder(nil, nil, nil, container.NewHBox(s.busy, s.more, s.undo), s.label))
	return s
}

func (s *statusBar) refresh() {
	sh, d := s.shell, s.desk
	var parts []string
	if sh.Jobs.Busy() {
		progress := sh.Jobs.Current().Progress()
		parts = []string{progress.String()}
		s.bar.fraction = float32(progress.Fraction())
	} else {
		if sh.Status.News != "" {
			parts = append(parts, sh.Status.News)
		}
		const room = 100 // characters; news that is cut short helps nobody
		if tally := report.Tally(d.All()); len(d.Shown()) > 0 && (sh.Status.News == "" || len(sh.Status.News)+len(tally) <= room) {
			parts = append(parts, tally)
		}
	}
	widgets.SetText(s.label, strings.Join(parts, "   ·   "))
	if d.Undoable != nil {
		s.undo.Text = fmt.Sprintf("Undo “%s” (%s)", widgets.Shorten(d.Undoable.Name, 20), text.Count(d.Undoable.Files, "file"))
	}
	s.busy.Hidden, s.more.Hidden, s.undo.Hidden = !sh.Jobs.Busy(), sh.Jobs.Busy() || sh.Status.Details == nil, sh.Jobs.Busy() || d.Undoable == nil
	s.content.Refresh()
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
