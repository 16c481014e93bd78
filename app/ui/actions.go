package ui

import (
	"slices"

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

	listOnlyAt map[string]bool   // the user's choice for a release, by its path
	zipFolders map[string]string // where several releases' zips go, by the folder that holds the releases

	sealsDrafts bool   // the user does not want sealed zips recorded as shipped
	showFiles   func() // turns away from the catalogue
}

func (a *actions) signAll() { a.perform(signing(a.workspace.Batch())) }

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

// perform takes one task, or the seals of several releases.
func (a *actions) perform(tasks ...task) {
	tasks = slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.release == nil && len(t.files) == 0 })
	if len(tasks) > 0 && !a.Jobs.Busy() {
		a.showFiles()
		(&taskFlow{actions: a, tasks: tasks}).start()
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
	releases := a.workspace.Wholes()
	if r := a.workspace.Whole(); r != nil {
		releases = append(releases, r)
	}
	if len(releases) > 0 {
		document.Files = nil
	}
	for _, r := range releases {
		document.Files = append(document.Files, r.All()...)
		document.Releases = append(document.Releases, r.Release)
		document.Passed = append(document.Passed, r.Passed...)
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
	case a.workspace.Wholes() != nil:
		for _, r := range a.workspace.Wholes() {
			a.workspace.CloseRelease(r)
		}
		a.Refresh()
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
