package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// statusBar is the bar at the bottom: the tally or the last news, a job's
// progress, and Undo.
type statusBar struct {
	window  *window
	content *fyne.Container
	label   *widget.RichText
	bar     *widget.ProgressBar
	busy    *fyne.Container
	more    *button
	undo    *button
}

func newStatusBar(w *window) *statusBar {
	s := &statusBar{window: w, label: oneLine(muted("")), bar: widget.NewProgressBar()}
	s.bar.TextFormatter = func() string { return "" }
	track := container.New(placed{0, func(size fyne.Size) { put(s.bar, 0, size.Height/2-4, size.Width, 8) }}, s.bar)
	s.busy = container.NewHBox(atLeast(220, 0, track), w.button("Cancel", w.jobs.Cancel))
	s.more = w.button("Details…", func() { w.status.details() }).with(widget.LowImportance, nil)
	s.undo = w.button("Undo", w.undo).with(widget.LowImportance, theme.ContentUndoIcon())
	s.content = inset(2, 8, container.NewBorder(nil, nil, nil, container.NewHBox(s.busy, s.more, s.undo), s.label))
	return s
}

func (s *statusBar) refresh() {
	w := s.window
	var parts []string
	if w.jobs.Busy() {
		progress := w.jobs.Current().Progress()
		parts = []string{progress.String()}
		s.bar.SetValue(progress.Fraction())
	} else {
		if w.status.news != "" {
			parts = append(parts, w.status.news)
		}
		const room = 100 // characters; news that is cut short helps nobody
		if tally := report.Tally(w.list.All()); w.list.Len() > 0 && (w.status.news == "" || len(w.status.news)+len(tally) <= room) {
			parts = append(parts, tally)
		}
	}
	setText(s.label, strings.Join(parts, "   ·   "))
	if w.undoable != nil {
		s.undo.Text = fmt.Sprintf("Undo “%s” (%s)", shorten(w.undoable.Name, 20), text.Count(w.undoable.Files, "file"))
	}
	s.busy.Hidden, s.more.Hidden, s.undo.Hidden = !w.jobs.Busy(), w.jobs.Busy() || w.status.details == nil, w.jobs.Busy() || w.undoable == nil
	s.content.Refresh()
}
