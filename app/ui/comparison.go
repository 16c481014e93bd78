package ui

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/dialogs"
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
					dialogs.ShowComparison(w.Shell, result)
				}
			}
		})
	})
}

// sinceSigning is the part of a file's pane that compares one of the user's own fonts
// with what they signed. It is empty unless the font has changed and the backups hold that.
type sinceSigning struct {
	*shell.Shell
	backups backup.Store
	resized func()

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
	parts := []fyne.CanvasObject{widgets.Strong("Since you signed it")}
	if result.Same() {
		parts = append(parts, widgets.Paragraph(compared.Summary(result)))
	}
	v.fill(append(parts, dialogs.Differences(v.Shell, result, v.resized))...)
}

func (v *sinceSigning) fill(parts ...fyne.CanvasObject) {
	v.content.Objects = parts
	v.content.Show()
	v.resized()
}
