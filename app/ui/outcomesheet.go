package ui

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

var backupLimits = backup.Limits()

// outcomeRow says what happened to one file. Either text may be empty.
type outcomeRow struct {
	tone       report.Tone
	name, what string
}

// outcomeRows warns of the paths in losses, whose sentences say what was lost.
func outcomeRows(outcomes []change.Outcome, losses map[string]bool, folder string) (rows []outcomeRow) {
	for _, o := range outcomes {
		row := outcomeRow{report.Neutral, o.Relative, o.Sentence()}
		switch {
		case o.Err != nil:
			row.tone = report.Bad
		case o.Result == change.Remark || losses[o.Path]:
			row.tone = report.Caution
		case o.Result == change.Done:
			if row.tone = report.Good; folder != "" {
				row.name = filepath.Join(filepath.Base(folder), o.Relative)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func undoRows(results []backup.Restored) (summary string, rows []outcomeRow, trouble bool) {
	left := 0
	for _, r := range results {
		row := outcomeRow{report.Good, filepath.Base(r.Path), "As it was before."}
		if r.Err != nil {
			row.tone, row.what, left = report.Caution, text.Sentence(r.Err.Error()), left+1
		}
		rows = append(rows, row)
	}
	if summary = text.Count(len(results)-left, "file") + " restored"; left > 0 {
		summary += fmt.Sprintf(", %d not", left)
	}
	return summary, rows, left > 0
}

// outcomeSheet lists the trouble first, and a long list a page at a time.
type outcomeSheet struct {
	*sheet
	rows []outcomeRow
	list *fyne.Container
}

func newOutcomeSheet(sh *shell, summary string, rows []outcomeRow) outcomeSheet {
	slices.SortStableFunc(rows, func(a, b outcomeRow) int { return cmp.Compare(b.tone, a.tone) })
	s := outcomeSheet{rows: rows, list: stack(-4)}
	s.sheet = sh.newSheet(summary, "Close", s.list)
	s.showFrom(0)
	return s
}

func (s outcomeSheet) showFrom(from int) {
	const page = 50
	to := min(from+page, len(s.rows))
	if s.list.Objects = nil; len(s.rows) > page {
		s.list.Add(inset(6, 8, s.shell.button(fmt.Sprintf("Showing %d to %d of %d. Show the next", from+1, to, len(s.rows)), func() {
			s.showFrom(to % len(s.rows))
			s.fit()
		})))
	}
	for _, row := range s.rows[from:to] {
		about := fyne.CanvasObject(paragraph(row.name + row.what))
		if row.name != "" && row.what != "" {
			about = stack(-14, oneLine(strong(row.name)), paragraph(row.what))
		}
		s.list.Objects = append(s.list.Objects, marked(row.tone, about))
	}
}
