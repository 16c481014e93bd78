package dialogs

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// EntryLines says what a shipment does with one release, for widgets.Lines.
func (v NoteView) EntryLines(p *plan.Plan) []fyne.CanvasObject {
	entry := listing.EntryOf(p)
	first := listing.Note{Tone: entry.Tone, Sentence: entry.Headline}
	return v.Lines(slices.Insert(entry.Notes, 0, first))
}

// ReviewShipment shows the plans for several releases, and calls proceed if the
// user agrees. kind is that of the key.
func ReviewShipment(sh *shell.Shell, plans listing.Shipment, kind keys.Kind, proceed func()) {
	overview := plans.Overview()
	answer := widgets.Lines(widgets.Marked(overview.Tone, widgets.Strong(overview.Headline)))
	for _, reason := range overview.Reasons {
		answer.Add(widgets.Beneath(widgets.Paragraph(reason)))
	}
	if kind.Metered && plans.Signatures() > 0 {
		cost := text.Sentence(planned.Cost(plans...)) + " " + meteredCaution(kind)
		answer.Add(widgets.Marked(report.Neutral, widgets.Paragraph(cost)))
	}
	s := sh.NewSheet("Before you seal", "Cancel", answer)
	notes := NoteView{Shell: sh, Name: func(place string) string { return place }}
	for _, p := range plans {
		if listing.EntryOf(p).Tone == report.Good { // it is sealed already
			continue
		}
		name := fyne.CanvasObject(widgets.Strong(filepath.Base(p.Path)))
		s.Body.Add(widgets.Lines(slices.Insert(notes.EntryLines(p), 0, name)...))
	}
	offer := plans.Offer()
	s.WithMain(offer.Label, s.Closing(proceed))
	widgets.Enable(s.Main, offer.Enabled)
	s.Show(nil)
}

// ShipmentResult is what came of sealing several releases.
type ShipmentResult struct {
	*shell.Shell
	Results []Result
	Retry
}

func (r ShipmentResult) has(result change.Result) bool {
	return slices.ContainsFunc(r.Results, func(one Result) bool { return one.has(result) })
}

func (r ShipmentResult) sealed() []Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(one Result) bool { return !one.Report.Sealed })
}

// Tell puts the summary in the status bar, and opens the details if anything failed
// or the zips lie outside the list.
func (r ShipmentResult) Tell() {
	r.Status.Say(r.summary(), r.show)
	copied := r.Results[0].Plan.Request.Out != "" && !r.has(change.Cancelled)
	if r.has(change.Failed) || copied {
		r.show()
	}
}

func (r ShipmentResult) summary() string {
	all := text.Count(len(r.Results), "release")
	switch sealed := len(r.sealed()); {
	case sealed == len(r.Results):
		return "Sealed " + all
	case r.has(change.Cancelled):
		return fmt.Sprintf("Cancelled after sealing %d of %s", sealed, all)
	default:
		return fmt.Sprintf("Sealed %d of %s", sealed, all)
	}
}

func (r ShipmentResult) show() {
	var rows []OutcomeRow
	var failures []failure
	for _, one := range r.Results {
		rows = append(rows, one.shipmentRow())
		for _, f := range one.failures() {
			f.name = filepath.Join(filepath.Base(one.Plan.Path), f.name)
			failures = append(failures, f)
		}
	}
	s := NewOutcomeSheet(r.Shell, r.summary(), rows)
	s.addCauses(failures)
	lacksStamp := func(one Result) bool { return one.FailedWith(dsig.ErrTimestamp) }
	if r.WithoutStamp != nil && slices.ContainsFunc(r.Results, lacksStamp) {
		s.WithExtra("Seal without a time stamp", s.Closing(r.WithoutStamp))
	}
	if r.has(change.Failed) {
		s.WithMain("Try again", s.Closing(r.TryAgain))
	}
	if sealed := r.sealed(); len(sealed) > 0 && sealed[0].Plan.Request.Out != "" {
		s.WithExtra("Show in Folder", s.Closing(func() { r.ShowInFolder(sealed[0].Plan.Destination) }))
	}
	s.Show(nil)
}

func (r Result) shipmentRow() OutcomeRow {
	if r.Report.Sealed {
		what := "The seal covers " + planned.Contents(r.Plan) + "."
		return OutcomeRow{Tone: report.Good, Name: filepath.Base(r.Plan.Destination), What: what}
	}
	row := OutcomeRow{Tone: report.Caution, Name: filepath.Base(r.Plan.Path), What: "It was not sealed."}
	if obstacles := r.Plan.Obstacles(); len(obstacles) > 0 {
		row.What += " " + listing.ObstacleAt(obstacles[0])
	}
	return row
}
