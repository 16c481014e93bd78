package ui

import (
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/dsig/trust"
)

// actions is what the buttons and menus do to the open files.
type actions struct {
	*shell.Shell
	workspace *workspace.Workspace
	signers   *dialogs.Signers

	listOnlyAt map[string]bool // the user's choice for a release, by its path
}

func (a *actions) signAll() { a.perform(signing(a.workspace.Batch())) }

// canSeal leaves it to the plan to say what is in the way.
func (a *actions) canSeal() bool { return a.workspace.CurrentRow().Release != nil && !a.Jobs.Busy() }

func (a *actions) sealCurrent() { a.seal(a.workspace.CurrentRow().Release) }

func (a *actions) saveSealedCopy() {
	path := a.workspace.CurrentRow().Release.Path
	dialogs.AskWhereSealedCopyGoes(a.Shell, a.workspace.CurrentRow().Release.Release, func(out string) {
		if r := a.workspace.ReleaseAt(path); r != nil { // as it is by now
			t := a.sealing(r)
			t.out = out
			a.perform(t)
		}
	})
}

func (a *actions) saveSignedCopies() {
	t := signing(a.workspace.Batch())
	if len(t.files) == 0 {
		return
	}
	dialogs.AskWhereCopiesGo(a.Shell, "Save signed copies", t.files[0].Input, func(folder string) {
		t.out = folder
		a.perform(t)
	})
}

func (a *actions) onChosen(t task) {
	t.files = a.workspace.Chosen()
	a.perform(t)
}

// label goes on a zip itself, if that is the current row.
func (a *actions) label() {
	if row := a.workspace.CurrentRow(); row.Kind == listing.ReleaseRow && row.Release.Zip {
		a.labelZip(row.Release)
	} else {
		a.onChosen(task{action: plan.Label})
	}
}

func (a *actions) labelZip(r *listing.Release) {
	a.workspace.OpenAsFile(r.Path, func(zip *judge.File) { a.perform(task{action: plan.Label, files: []*judge.File{zip}}) })
}

func (a *actions) perform(t task) {
	hasSubject := t.release != nil || len(t.files) > 0
	if hasSubject && !a.Jobs.Busy() {
		(&taskFlow{actions: a, task: t}).start()
	}
}

func (a *actions) checkRevocation() {
	revocations := &trust.Revocations{AllowPrivate: a.Settings.AllowPrivate, Proxy: a.Settings.Proxy}
	a.workspace.CheckRevocation(a.workspace.Batch(), revocations, func(checked []*judge.File) {
		a.Status.Say(report.RevocationSummary(checked), nil)
	})
}

// exportReport suggests a name with the extension, which picks the format.
func (a *actions) exportReport(extension string) {
	document := report.Document{Files: a.workspace.Batch()}
	if r := a.workspace.Whole(); r != nil {
		document = report.Document{Files: r.All(), Releases: []*judge.Release{r.Release}, Passed: r.Passed}
	}
	a.Export("Export a report", "FontSeal report"+extension, func(path string) (change.Export, error) {
		return change.ReportExport(path, extension == ".json", document)
	})
}

// canClose is false inside a release, which leaves the list only as a whole.
func (a *actions) canClose() bool {
	return !a.Jobs.Busy() && (a.workspace.CurrentRow().Kind == listing.ReleaseRow || len(a.workspace.Loose(a.workspace.Chosen())) > 0)
}

func (a *actions) closeChosen() {
	switch row := a.workspace.CurrentRow(); {
	case !a.canClose():
	case row.Kind == listing.ReleaseRow:
		a.closeRelease(row.Release)
	default:
		a.workspace.Close(a.workspace.Chosen()...)
		a.Refresh()
	}
}

func (a *actions) closeRelease(r *listing.Release) {
	if !a.Jobs.Busy() {
		a.workspace.CloseRelease(r)
		a.Refresh()
	}
}
