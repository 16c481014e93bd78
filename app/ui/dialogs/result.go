package dialogs

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Result is what came of a plan.
type Result struct {
	*shell.Shell
	Plan   *plan.Plan
	Report change.Report
	Retry
}

// Retry is two ways to start an action again on what was not done. WithoutStamp is
// nil where the action can't do without one.
type Retry struct{ TryAgain, WithoutStamp func() }

func (r Result) has(result change.Result) bool {
	return slices.ContainsFunc(r.Report.Outcomes, func(o change.Outcome) bool { return o.Result == result })
}

// FailedWith reports whether any file failed with an error.
func (r Result) FailedWith(target error) bool {
	return slices.ContainsFunc(r.Report.Outcomes, func(o change.Outcome) bool { return errors.Is(o.Err, target) })
}

func (r Result) seals() bool { return r.Plan.Request.Action == plan.Seal }

// Tell puts the summary in the status bar, and opens the details if the list does
// not show what happened.
func (r Result) Tell() {
	r.Status.Say(r.summary(), r.show)
	copied := r.Plan.Request.Out != "" && !r.has(change.Cancelled)
	needless := r.Plan.Finished() && !r.seals()
	if r.has(change.Failed) || copied || needless || r.Report.Unconfirmed != nil {
		r.show()
	}
}

func (r Result) summary() string {
	name := "“" + widgets.Shorten(filepath.Base(r.Plan.Destination), 44) + "”"
	switch {
	case !r.seals() && r.has(change.Failed) && !r.has(change.Done) && r.Plan.Request.Out == "":
		return "Nothing was changed"
	case !r.seals():
		return planned.Summary(r.Plan, r.Report.Outcomes)
	case r.Report.Sealed:
		return "Sealed " + name
	case r.has(change.Failed):
		return "No new seal was made for " + name
	}
	return "Cancelled: no new seal was made for " + name
}

func (r Result) show() {
	s := NewOutcomeSheet(r.Shell, r.summary(), r.rows())
	s.addCauses(r.failures())

	if r.WithoutStamp != nil && r.FailedWith(dsig.ErrTimestamp) {
		s.WithExtra(string(r.Plan.Request.Action)+" without a time stamp", s.Closing(r.WithoutStamp))
	}
	// A file that changed on disk must be looked at before it is signed.
	if r.has(change.Failed) && !r.FailedWith(plan.ErrOutdated) {
		s.WithMain("Try again", s.Closing(r.TryAgain))
	}
	if r.Plan.Request.Out != "" && !r.has(change.Failed) && !r.has(change.Cancelled) {
		s.WithExtra("Show in Folder", s.Closing(func() { r.ShowInFolder(r.Plan.Destination) }))
	}
	s.Show(nil)
}

func (r Result) failures() (all []failure) {
	for _, o := range r.Report.Outcomes {
		if o.Result != change.Failed {
			continue
		}
		f := failure{name: o.File.Place(), err: o.Err}
		if r.seals() && (o.Role == plan.ListFile || o.Role == plan.ZipFile) {
			f.name = ""
		}
		all = append(all, f)
	}
	return all
}

// rows says what became of the files that did not fail. A seal is one row.
func (r Result) rows() (rows []OutcomeRow) {
	if r.Report.Unrecorded != nil {
		rows = append(rows, OutcomeRow{Tone: report.Caution, What: planned.Unrecorded(r.Report.Unrecorded)})
	}
	if r.Report.Unconfirmed != nil {
		rows = append(rows, OutcomeRow{Tone: report.Caution, What: text.Sentence(planned.Unconfirmed(r.Report.Unconfirmed))})
	}
	if r.seals() {
		return append(rows, r.sealRow())
	}
	for _, o := range r.Report.Outcomes {
		if o.Result == change.Failed || !planned.WorthTelling(r.Plan, o) {
			continue
		}
		row := OutcomeRow{Name: o.File.Relative, What: planned.Outcome(r.Plan, o)}
		switch o.Result {
		case change.Blocked:
			row.Tone = report.Caution
		case change.Done:
			row.Tone = report.Good
		}
		if r.Plan.Request.Out != "" && o.Succeeded() {
			row.Name = filepath.Join(filepath.Base(r.Plan.Request.Out), row.Name)
		}
		rows = append(rows, row)
	}
	return rows
}

func (r Result) sealRow() OutcomeRow {
	switch {
	case r.Report.Sealed:
		return OutcomeRow{Tone: report.Good, What: "The seal covers " + planned.Contents(r.Plan) + "."}
	case r.has(change.Done):
		return OutcomeRow{What: "The fonts that were signed stay so, and won't be signed again."}
	}
	return OutcomeRow{What: "No font was changed."}
}
