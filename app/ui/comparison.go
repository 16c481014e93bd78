package ui

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/comparison"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/original"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// comparablePath returns the font or the release that a row stands for, or "".
func comparablePath(row listing.Row) string {
	switch f := row.File(); {
	case f == nil && row.Release != nil:
		return row.Release.Path
	case f != nil && f.Format != "":
		return f.Path
	}
	return ""
}

func (w *window) canCompare() bool {
	return !w.Jobs.Busy() && comparablePath(w.workspace.CurrentRow()) != ""
}

// compareWith asks for an earlier font or release, and compares the current row's with it.
func (w *window) compareWith(kind shell.PickKind) {
	newPath := comparablePath(w.workspace.CurrentRow())
	w.Choose(shell.Pick{Kind: kind, Title: "Compare with an earlier font or release"}, func(oldPath string) {
		w.Jobs.Start("Comparing", func(job *jobs.Job) func() {
			result, err := specimen.Compare(job.Context(), oldPath, newPath, job.Count)
			return func() {
				if job.Context().Err() != nil {
					w.Status.Say("The comparison was cancelled.", nil)
				} else if !w.Failed("They can't be compared", err) {
					w.closeCatalogue()
					w.details.showComparison(w.Shell, comparison.Since(result), result)
					w.refresh()
				}
			}
		})
	})
}

// showComparison gives the pane to a comparison, until that is closed or another row is chosen.
func (d *details) showComparison(sh *shell.Shell, title string, result *compare.Result) {
	d.closeComparison()
	d.comparison = comparison.NewPane(sh, title, result, func() {
		d.closeComparison()
		sh.Refresh()
	})
	d.fillWith(d.comparison.Content)
	d.comparison.Focus()
}

// keepComparison shows what another pane did, which was built for another theme.
func (d *details) keepComparison(sh *shell.Shell, earlier *details) {
	if earlier != nil && earlier.comparison != nil {
		earlier.comparison.Stop()
		d.path = earlier.path
		d.showComparison(sh, earlier.comparison.Title, earlier.comparison.Result)
	}
}

func (d *details) closeComparison() {
	if d.comparison != nil {
		d.comparison.Stop()
		d.comparison = nil
		d.fillWith(d.scroll)
	}
}

func (d *details) fillWith(content fyne.CanvasObject) {
	d.content.Objects = []fyne.CanvasObject{content}
	d.content.Refresh()
}

func (w *window) showsComparison() bool {
	return w.details != nil && w.details.comparison != nil && w.catalogue == nil
}

const sinceSigningTitle = "Since you signed it"

// sinceSigning is the part of a file's pane that compares one of the user's own fonts
// with what they signed. It is empty unless the font has changed and the backups hold that.
type sinceSigning struct {
	*shell.Shell
	backups backup.Store
	resized func()
	expand  func(*compare.Result) // gives the comparison the whole pane

	content *fyne.Container
	stop    context.CancelFunc
}

func newSinceSigning(sh *shell.Shell, resized func()) *sinceSigning {
	return &sinceSigning{Shell: sh, backups: backup.Store{Profile: sh.Profile}, resized: resized, content: widgets.Stack(0), stop: func() {}}
}

// show drops the work on the file before.
func (v *sinceSigning) show(f *judge.File) {
	v.stop()
	v.content.Hide()
	if f.Format == "" || f.Ownership() != judge.YoursChanged {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	v.stop = stop
	v.Background(func() func() {
		signed, found := original.Find(ctx, v.backups, f)
		return func() {
			if found && ctx.Err() == nil {
				v.compare(ctx, signed, f)
			}
		}
	})
}

func (v *sinceSigning) compare(ctx context.Context, signed string, f *judge.File) {
	const waiting = "Comparing it with what you signed…"
	status := widgets.Muted(waiting)
	cancel := widgets.NewLink("Cancel", func() {
		v.stop()
		v.fill(widgets.Muted("The comparison with what you signed was cancelled."))
	})
	v.fill(status, widgets.Flush(cancel))
	shown := 0
	progress := func(done, total int) {
		if percent := 100 * done / max(total, 1); percent != shown {
			shown = percent
			v.Post(func() { widgets.SetText(status, fmt.Sprintf("%s %d%%", waiting, percent)) })
		}
	}
	v.Background(func() func() {
		result, err := specimen.Compare(ctx, signed, f.Path, progress)
		return func() {
			switch {
			case ctx.Err() != nil:
			case err != nil:
				v.fill(widgets.Muted(text.Sentence(err.Error())))
			default:
				v.showResult(result)
			}
		}
	})
}

func (v *sinceSigning) showResult(result *compare.Result) {
	title := widgets.Strong(sinceSigningTitle)
	if result.Same() {
		v.fill(title, widgets.Paragraph(compared.Summary(result)))
		return
	}
	all := v.Button("Show All Changes", func() { v.expand(result) })
	v.fill(title, comparison.Preview(v.Shell, result), widgets.Flush(container.NewHBox(all)))
}

func (v *sinceSigning) fill(parts ...fyne.CanvasObject) {
	v.content.Objects = parts
	v.content.Show()
	v.resized()
}
