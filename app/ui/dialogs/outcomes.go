package dialogs

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

var BackupLimits = backup.Limits()

// OutcomeRow says what happened to one file. Either text may be empty.
type OutcomeRow struct {
	Tone       report.Tone
	Name, What string
}

// OutcomeSheet lists the trouble first, and a long list a page at a time.
type OutcomeSheet struct {
	*widgets.Sheet
	shell *shell.Shell
	rows  []OutcomeRow
	list  *fyne.Container
}

func NewOutcomeSheet(sh *shell.Shell, summary string, rows []OutcomeRow) OutcomeSheet {
	slices.SortStableFunc(rows, func(a, b OutcomeRow) int { return cmp.Compare(b.Tone, a.Tone) })
	s := OutcomeSheet{shell: sh, rows: rows, list: widgets.Stack(-4)}
	s.Sheet = sh.NewSheet(summary, "Close", s.list)
	s.showFrom(0)
	return s
}

func (s OutcomeSheet) showFrom(from int) {
	const page = 50
	to := min(from+page, len(s.rows))
	s.list.Objects = nil
	if len(s.rows) > page {
		s.list.Add(widgets.Inset(6, 8, s.shell.Button(fmt.Sprintf("Showing %d to %d of %d. Show the next", from+1, to, len(s.rows)), func() {
			s.showFrom(to % len(s.rows))
			s.Fit()
		})))
	}
	for _, row := range s.rows[from:to] {
		about := fyne.CanvasObject(widgets.Paragraph(row.Name + row.What))
		if row.Name != "" && row.What != "" {
			about = widgets.Stack(-14, widgets.OneLine(widgets.Strong(row.Name)), widgets.Paragraph(row.What))
		}
		s.list.Objects = append(s.list.Objects, widgets.Marked(row.Tone, about))
	}
}

// addCauses puts why some files failed above the rows.
func (s OutcomeSheet) addCauses(failures []failure) {
	var causes []fyne.CanvasObject
	for _, c := range causesOf(failures) {
		causes = append(causes, causeView(c, s.Fit))
	}
	s.Body.Objects = slices.Insert(s.Body.Objects, 0, causes...)
}
