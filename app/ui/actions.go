package ui

import (
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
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
	desk    *workspace.Desk
	signers *dialogs.Signers
}

// mainButton returns the toolbar button's text, and its action or nil. It seals
// the current release, or else signs.
func (a *actions) mainButton() (label string, action func()) {
	label, enabled := listing.SignButton(a.desk.Batch(), a.signers.Certificate())
	action = a.signAll
	if r := a.desk.Whole(); r != nil && r.Sealable() {
		label, enabled = r.SealButton(a.signers.Certificate())
		action = a.seal
	}
	if !enabled || a.Jobs.Busy() {
		return label, nil
	}
	return label, action
}

func (a *actions) signAll() { a.signUnsigned(a.desk.Batch()) }

func (a *actions) signUnsigned(files []*judge.File) {
	if _, enabled := listing.SignButton(files, a.signers.Certificate()); enabled {
		a.perform(task{action: change.Sign, files: listing.ToSign(files, a.signers.Certificate())})
	}
}

func (a *actions) canSeal() bool {
	r := a.desk.CurrentRow().Release
	return r != nil && r.Sealable() && !a.Jobs.Busy()
}

func (a *actions) seal() { a.perform(sealing(a.desk.CurrentRow().Release, "")) }

func sealing(r *listing.Release, folder string) task {
	return task{action: change.Seal, release: r, files: r.Fonts(), folder: folder}
}

func (a *actions) saveSealedCopy() {
	r := a.desk.CurrentRow().Release
	dialogs.AskWhereCopiesGo(a.Shell, "Save a sealed copy", r.Fonts()[0].Input, func(folder string) { a.perform(sealing(r, folder)) })
}

func (a *actions) saveSignedCopies() {
	if files := listing.Fonts(a.desk.Batch()); len(files) > 0 {
		dialogs.AskWhereCopiesGo(a.Shell, "Save signed copies", files[0].Input, func(folder string) {
			a.perform(task{action: change.Sign, files: files, folder: folder})
		})
	}
}

func (a *actions) onChosen(t task) {
	t.files = a.desk.Chosen()
	a.perform(t)
}

// label goes on a zip itself, if that is the current row.
func (a *actions) label() {
	if row := a.desk.CurrentRow(); row.Kind == listing.ReleaseRow && row.Release.Zip {
		a.labelZip(row.Release)
	} else {
		a.onChosen(task{action: change.Label})
	}
}

func (a *actions) labelZip(r *listing.Release) {
	a.desk.OpenAsFile(r.Path, func(zip *judge.File) { a.perform(task{action: change.Label, files: []*judge.File{zip}}) })
}

func (a *actions) perform(t task) {
	if len(t.files) > 0 && !a.Jobs.Busy() {
		(&taskFlow{Shell: a.Shell, desk: a.desk, signers: a.signers, task: t}).start()
	}
}

func (a *actions) checkRevocation() {
	revocations := &trust.Revocations{AllowPrivate: a.Settings.AllowPrivate, Proxy: a.Settings.Proxy}
	a.desk.CheckRevocation(a.desk.Batch(), revocations, func(checked []*judge.File) {
		a.Status.Say(report.RevocationSummary(checked), nil)
	})
}

// exportReport suggests a name with the extension, which picks the format.
func (a *actions) exportReport(extension string) {
	document := report.Document{Files: a.desk.Batch()}
	if r := a.desk.Whole(); r != nil {
		document = report.Document{Files: r.All(), Releases: []*judge.Release{r.Release}, Passed: r.Passed}
	}
	a.Export("Export a report", "FontSeal report"+extension, func(path string) (change.Export, error) {
		return change.ReportExport(path, extension == ".json", document)
	})
}

// canClose is false inside a release, which leaves the list only as a whole.
func (a *actions) canClose() bool {
	return !a.Jobs.Busy() && (a.desk.CurrentRow().Kind == listing.ReleaseRow || len(a.desk.Loose(a.desk.Chosen())) > 0)
}

func (a *actions) closeChosen() {
	switch row := a.desk.CurrentRow(); {
	case !a.canClose():
	case row.Kind == listing.ReleaseRow:
		a.closeRelease(row.Release)
	default:
		a.desk.Close(a.desk.Chosen()...)
		a.Refresh()
	}
}

func (a *actions) closeRelease(r *listing.Release) {
	if !a.Jobs.Busy() {
		a.desk.CloseRelease(r)
		a.Refresh()
	}
}
