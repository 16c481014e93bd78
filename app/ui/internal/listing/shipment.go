package listing

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/internal/text"
)

// Shipment is the plans that seal several releases in one run.
type Shipment []*plan.Plan

// Ready returns the plans that would write something, and that nothing stops.
func (s Shipment) Ready() Shipment {
	return slices.DeleteFunc(slices.Clone(s), func(p *plan.Plan) bool { return isStopped(p) || isDone(p) })
}

func isStopped(p *plan.Plan) bool { return len(p.Obstacles()) > 0 }

// isDone also holds for a zip that is there already, and would only be written again
// with the same files in it.
func isDone(p *plan.Plan) bool {
	isThere := func(part plan.Part) bool { return part.Form.InZip() && part.Zip.To.HasContent() }
	same := p.Signatures() == 0 && len(p.Loses) == 0 && !slices.ContainsFunc(p.Steps(), onlyStamps)
	return p.Finished() || p.Request.Out != "" && same && slices.ContainsFunc(p.Parts, isThere)
}

func (s Shipment) stopped() int {
	return len(slices.DeleteFunc(slices.Clone(s), func(p *plan.Plan) bool { return !isStopped(p) }))
}

// Signatures is how many times the key will be used.
func (s Shipment) Signatures() (count int) {
	for _, p := range s {
		count += p.Signatures()
	}
	return count
}

// count is as in "5 releases" or "4 of 5 releases".
func (s Shipment) count() string {
	ready := len(s.Ready())
	if ready == len(s) {
		return text.Count(ready, "release")
	}
	return fmt.Sprintf("%d of %s", ready, text.Count(len(s), "release"))
}

// noun is what has the seals afterwards.
func (s Shipment) noun() string {
	if s[0].Request.Out == "" {
		return "release"
	}
	return "zip"
}

// Offer is the shipment as a button.
func (s Shipment) Offer() Offer {
	switch {
	case len(s.Ready()) > 0:
		return Offer{Label: "Seal " + s.count(), Enabled: true, Primary: true}
	case s.stopped() > 0:
		return Offer{Label: "Seal releases"}
	}
	return Offer{Label: "Sealed"}
}

// Overview says whether the releases are ready, and where they will go.
func (s Shipment) Overview() Overview {
	o := Overview{Headline: "Ready to seal " + s.count() + "."}
	stopped := s.stopped()
	switch {
	case stopped == len(s):
		return Overview{Tone: report.Caution, Headline: "None of these releases can be sealed as it is."}
	case stopped == 0 && len(s.Ready()) == 0:
		o = Overview{Tone: report.Good, Headline: "All " + text.Count(len(s), s.noun()) + " are sealed."}
	case len(s.Ready()) == 0:
		o.Headline = fmt.Sprintf("%d of %s are sealed.", len(s)-stopped, text.Count(len(s), s.noun()))
	}
	if stopped > 0 {
		o.Tone = report.Caution
		o.Reasons = append(o.Reasons, text.Counted(stopped, "release", "is", "are")+" left out, for the reasons below.")
	}
	if out := s[0].Request.Out; out == "" {
		o.Reasons = append(o.Reasons, "Each is sealed where it is.")
	} else {
		folder := filepath.Dir(out)
		above := filepath.Base(filepath.Dir(folder))
		o.Reasons = append(o.Reasons, "Each has its own zip in “"+filepath.Join(above, filepath.Base(folder))+"”.")
	}
	noted := slices.DeleteFunc(s.Ready(), func(p *plan.Plan) bool { return len(p.Notes) == 0 })
	if len(noted) > 0 {
		sentence := text.Counted(len(noted), "release", "has", "have") + " notes below, which stop nothing."
		o.Notes = append(o.Notes, Note{Tone: report.Caution, Sentence: sentence})
	}
	return o
}

// Outlook says what customers will see of each.
func (s Shipment) Outlook(by Standing) Note { return by.outlook(s[0]) }

// EntryOf says what a shipment does with one of its releases.
func EntryOf(p *plan.Plan) Overview {
	notes := worstFirst(beforeSealing(p))
	result := filepath.Base(p.Destination) + ": " + planned.Contents(p) + "."
	switch {
	case len(Obstacles(p)) > 0:
		return Overview{Tone: report.Bad, Headline: "Not ready to seal.", Notes: notes}
	case isStopped(p):
		return Overview{Tone: report.Caution, Headline: "It needs your answer, so seal it by itself.", Notes: notes}
	case isDone(p):
		return Overview{Tone: report.Good, Headline: "Sealed as " + result}
	}
	return Overview{Headline: result, Notes: notes}
}

// ObstacleAt words an obstacle after the name of its file.
func ObstacleAt(o plan.Obstacle) string {
	if place := placeOf(o); place != "" {
		return place + ": " + planned.Obstacle(o)
	}
	return planned.Obstacle(o)
}
