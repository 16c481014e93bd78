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
	"github.com/fontseal/fontseal/internal/text"
)

// statusBar is the bar at the bottom: the tally or the last news, a job's
// progress, and Undo.
type statusBar struct {
	shell *shell
	desk  *workspace.Desk

	content *fyne.Container
	label   *widget.RichText
	bar     *progressBar
	busy    *fyne.Container
	more    *button
	undo    *button
}

func newStatusBar(sh *shell, d *workspace.Desk, undo func()) *statusBar {
	s := &statusBar{shell: sh, desk: d, label: oneLine(muted("")), bar: newProgressBar()}
	s.busy = container.NewHBox(atLeast(150, 0, inset(0, 6, s.bar.Container)), sh.button("Cancel", sh.jobs.Cancel))
	s.more = sh.button("Details…", func() { sh.status.details() }).with(widget.LowImportance, nil)
	s.undo = sh.button("Undo", undo).with(widget.LowImportance, theme.ContentUndoIcon())
	s.content = inset(2, 8, container.NewBorder(nil, nil, nil, container.NewHBox(s.busy, s.more, s.undo), s.label))
	return s
}

func (s *statusBar) refresh() {
	sh, d := s.shell, s.desk
	var parts []string
	if sh.jobs.Busy() {
		progress := sh.jobs.Current().Progress()
		parts = []string{progress.String()}
		s.bar.fraction = float32(progress.Fraction())
	} else {
		if sh.status.news != "" {
			parts = append(parts, sh.status.news)
		}
		const room = 100 // characters; news that is cut short helps nobody
		if tally := report.Tally(d.All()); len(d.Shown()) > 0 && (sh.status.news == "" || len(sh.status.news)+len(tally) <= room) {
			parts = append(parts, tally)
		}
	}
	setText(s.label, strings.Join(parts, "   ·   "))
	if d.Undoable != nil {
		s.undo.Text = fmt.Sprintf("Undo “%s” (%s)", shorten(d.Undoable.Name, 20), text.Count(d.Undoable.Files, "file"))
	}
	s.busy.Hidden, s.more.Hidden, s.undo.Hidden = !sh.jobs.Busy(), sh.jobs.Busy() || sh.status.details == nil, sh.jobs.Busy() || d.Undoable == nil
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
	b.Container = container.New(placed{0, func(size fyne.Size) {
		put(track, 0, (size.Height-height)/2, size.Width, height)
		put(done, 0, (size.Height-height)/2, max(size.Width*b.fraction, height), height)
	}}, track, done)
	return b
}
