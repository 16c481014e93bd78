package planned

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Outcome says what became of a step.
func Outcome(p *plan.Plan, o change.Outcome) string {
	switch {
	case o.Result == change.Blocked:
		var sentences []string
		for _, obstacle := range o.Obstacles {
			sentences = append(sentences, Obstacle(obstacle))
		}
		return strings.Join(sentences, " ")
	case errors.As(o.Err, new(change.StuckError)):
		return text.Sentence(strings.ReplaceAll(o.Err.Error(), "\n", "; "))
	case o.Untouched:
		return "Left as it is: it has come out the same."
	case o.Result == change.Failed:
		return text.Sentence("not changed: " + o.Err.Error())
	case o.Result == change.Cancelled:
		return "Cancelled; not changed."
	case o.Result == change.Withheld:
		return withheld(p, o.Step)
	case o.Result == change.NothingToDo && o.Changes() && o.Role != plan.ZipFile:
		return "Nothing to do: it already has a time stamp from that authority."
	}
	return text.Sentence(wording{p, o.Step, past}.clause())
}

func withheld(p *plan.Plan, step *plan.Step) string {
	switch {
	case step.Role == plan.ListFile && p.Request.Action == plan.Seal:
		return "Not changed: no new seal is made unless every file can be done."
	case step.Role == plan.ZipFile || step.Entry != "":
		return "Not changed: a zip is written whole or not at all, and not every file in it could be done."
	}
	return "Not changed: a sealed release is changed whole or not at all, and not every file could be done."
}

// Repairs says what a step mends, a sentence for each fault.
func Repairs(step *plan.Step) []string { return report.RepairPlan(step.Repairs) }

// WorthTelling reports whether an outcome needs a line of its own. A file that is
// only listed or left out does not, nor does one that merely shares another's fate.
func WorthTelling(p *plan.Plan, o change.Outcome) bool {
	switch {
	case o.Result == change.Blocked || o.Result == change.Failed:
		return true
	case o.Role == plan.Omitted:
		return false
	case o.Result == change.Withheld:
		return standsForPart(p, o.Step)
	case o.Role == plan.ZipFile:
		return o.Label.Changes() || o.Label.Void != plan.NotVoided || o.Result == change.Cancelled || isNewZip(p)
	case o.Role == plan.OtherFile && !o.Changes() && (o.Why == plan.UnderSeal || p.Request.Action == plan.Seal):
		return o.Write && o.Entry == ""
	}
	return true
}

// standsForPart reports whether a step is its part's last, and nothing has stopped
// the whole plan: then it tells, once, that the part was not written.
func standsForPart(p *plan.Plan, step *plan.Step) bool {
	for i := range p.Parts {
		part := &p.Parts[i]
		last := &part.Zip
		if !part.Form.InZip() {
			last = &part.Steps[len(part.Steps)-1]
		}
		if step == last {
			return len(p.General) == 0
		}
	}
	return false
}

func isNewZip(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Parts, func(part plan.Part) bool { return part.Form == plan.NewZip })
}

// Counted returns the outcomes that a summary counts. Of a seal, those are the fonts'.
func Counted(p *plan.Plan, outcomes []change.Outcome) []change.Outcome {
	return slices.DeleteFunc(slices.Clone(outcomes), func(o change.Outcome) bool {
		if p.Request.Action == plan.Seal {
			return o.Role != plan.FontFile
		}
		return o.Role == plan.ZipFile || o.Role == plan.OtherFile && o.Why == plan.UnderSeal
	})
}

// Summary counts outcomes, as in "9 signed, 1 refused".
func Summary(p *plan.Plan, outcomes []change.Outcome) string {
	done := actionWords[p.Request.Action].done
	words := []string{"left alone", "refused", "unreadable", "held back", "cancelled"}
	counts := map[string]int{}
	for _, o := range Counted(p, outcomes) {
		switch {
		case o.Result == change.Done:
			counts[done]++
		case o.Result == change.NothingToDo:
			counts["left alone"]++
		case o.Result == change.Withheld:
			counts["held back"]++
		case o.Result == change.Cancelled:
			counts["cancelled"]++
		case o.Result == change.Blocked && o.Obstacles[0].Kind == plan.Unreadable:
			counts["unreadable"]++
		default:
			counts["refused"]++
		}
	}
	parts := []string{fmt.Sprintf("%d %s", counts[done], done)}
	for _, word := range words {
		if counts[word] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[word], word))
		}
	}
	return strings.Join(parts, ", ")
}

// Contents counts what a seal lists, as in "96 fonts and 5 other files".
func Contents(p *plan.Plan) string {
	contents := p.Contents()
	return report.Contents(contents.Fonts, contents.Others)
}

// Cost says, as a clause, what some plans spend of a key whose signatures are counted.
// A failure may leave some unused.
func Cost(plans ...*plan.Plan) string {
	if signatures(plans) == 0 {
		return "this will use no signatures"
	}
	return "this will use up to " + text.Count(signatures(plans), "signature")
}

func signatures(plans []*plan.Plan) (count int) {
	for _, p := range plans {
		count += p.Signatures()
	}
	return count
}

// SealsSummary counts the releases of one run that were sealed, or for a dry run
// would be, and names the rest.
func SealsSummary(plans []*plan.Plan, reports []change.Report, dryRun bool) string {
	var rest []string
	for i, p := range plans {
		if len(p.General) > 0 || reports[i].Failed() {
			rest = append(rest, p.Path)
		}
	}
	sealed := fmt.Sprintf("%d of %s", len(plans)-len(rest), text.Count(len(plans), "release"))
	summary := "Sealed " + sealed + "."
	if dryRun {
		summary = "Dry run; nothing was changed. The real run would seal " + sealed +
			", and use " + text.Count(signatures(plans), "signature") + "."
	}
	if len(rest) > 0 {
		summary += " Not sealed: " + text.Visible(text.Some(rest, maxPlacesInLine)) + "."
	}
	return summary
}

// Unrecorded says that no record could be kept of some copies.
func Unrecorded(err error) string {
	return text.Sentence("no record could be kept of these copies, so the next run may take them for originals: " + err.Error())
}
