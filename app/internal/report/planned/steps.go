// Package planned words a plan and what came of it. It lies below package report
// so that the check page, which changes nothing, does not carry it.
//
// Every function returns text that is safe to show, unless it says that it returns
// a clause.
package planned

import (
	"strings"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// wordsForAction holds what is said while an action runs, of a file that it has
// done, and of one that needs nothing.
type wordsForAction struct{ doing, done, needless string }

var actionWords = map[plan.Action]wordsForAction{
	plan.Sign:        {"Signing", "signed", "it already has exactly this signature"},
	plan.CounterSign: {"Counter-signing", "counter-signed", ""},
	plan.Timestamp:   {"Time-stamping", "time-stamped", "it already has a time stamp"},
	plan.Repair:      {"Repairing", "repaired", "it passes all ten checks"},
	plan.Placeholder: {"Adding placeholders", "given a placeholder", "it already has a placeholder"},
	plan.Remove:      {"Removing", "cleared of the DSIG", "it has no DSIG"},
	plan.Label:       {"Labelling", "labelled", "it already has this label"},
	plan.Seal:        {"Sealing", "signed", "it already has exactly this signature"},
}

// Doing names an action in progress.
func Doing(action plan.Action) string { return actionWords[action].doing }

// tense lets one set of words tell both what was done and what would be.
type tense struct {
	lead string // before a participle whose subject is the file
	was  string // after any other subject
}

var (
	past        = tense{"", "was"}
	conditional = tense{"would be ", "would be"}
)

// Step says what a step would do, if nothing stopped it.
func Step(p *plan.Plan, step *plan.Step) string {
	return text.Sentence(wording{p, step, conditional}.clause())
}

// wording puts one step into words.
type wording struct {
	plan *plan.Plan
	*plan.Step
	tense
}

func (w wording) clause() string {
	switch {
	case w.Role == plan.Omitted:
		return w.lead + "left out, since " + omissionWords[w.Why]
	case w.Role == plan.ListFile && w.plan.Request.Action == plan.Seal:
		return w.list()
	case w.Role == plan.ListFile && w.Label.Deed == plan.StampLabel:
		return "the seal " + w.was + " time-stamped"
	case w.Role == plan.ListFile:
		return "nothing to do: the seal already has a time stamp"
	case w.Why == plan.TakesLabel:
		return w.labelled()
	case w.Deed == plan.Leave && w.Label.Deed == plan.StampLabel:
		return "its label " + w.was + " time-stamped"
	}

	clause := w.deed() + w.labelAfter(w.Label)
	for _, link := range w.Links {
		if after := w.labelAfter(link); after != "" {
			clause += "; it is also " + link.File.Path + after
		}
	}
	return clause
}

var omissionWords = map[plan.Reason]string{
	plan.IsLitter:  "a system added it unasked",
	plan.IsHistory: "it belongs to version control",
	plan.IsDraft:   "it is a temporary file of FontSeal's",
	plan.IsOutput:  "it is where the result goes",
	plan.NotChosen: "it was not chosen for this package",
}

func (w wording) deed() string {
	request := w.plan.Request
	switch {
	case w.Role == plan.ZipFile && (w.Write || w.Label.Deed != plan.NoLabel):
		return w.lead + "written"
	case w.Role == plan.ZipFile:
		return "left as it is"
	case w.Deed == plan.Leave && w.Write && w.Entry == "":
		return w.lead + "copied; " + strings.TrimPrefix(w.reason(), "nothing to do: ")
	case w.Deed == plan.Leave:
		return w.reason()
	case w.Deed == plan.RepairFont:
		return w.lead + "repaired"
	}

	clause := actionWords[request.Action].done
	switch {
	case w.Deed == plan.StampFont && request.Action != plan.Timestamp:
		clause = "time-stamped; it already had this signature"
	case w.Deed == plan.RemoveDSIG && len(w.Displaces.Signers) > 0:
		clause = "cleared of the signature of " + strings.Join(w.Displaces.Signers, " and ")
	case w.Deed == plan.SignFont && request.Timestamp != nil:
		clause += " with a time stamp" + w.displacing(w.Displaces)
	case w.Deed == plan.SignFont:
		clause += w.displacing(w.Displaces)
	}
	if len(w.Repairs) > 0 {
		clause = "repaired and " + clause
	}
	return w.lead + clause
}

// reason says why a file stays as it is.
func (w wording) reason() string {
	action := w.plan.Request.Action
	switch {
	case w.Why == plan.AlreadyDone:
		return "nothing to do: " + actionWords[action].needless
	case w.Why == plan.CopyDone:
		return "nothing to do: the copy already has exactly this signature"
	case w.Why == plan.HasC2PA:
		return "covered by the list, and not signed, since it has a C2PA manifest"
	case action == plan.Seal:
		return "covered by the list"
	case w.Why == plan.IsWOFF2:
		return "passed over, since " + sfnt.ErrWOFF2.Error()
	case w.Why == plan.IsEOT:
		return "passed over, since " + sfnt.ErrEOT.Error()
	case w.Why == plan.UnderSeal && action == plan.Sign:
		return "nothing to do: your seal vouches for it"
	case w.Why == plan.UnderSeal:
		return "left as it is, since the seal's time stamp covers it"
	case w.Why == plan.NoLegacyStamp:
		return "passed over, since a label can hold no stamp of the older protocol"
	}
	return "left as it is"
}

// displacing continues a clause with what becomes of earlier signatures.
func (w wording) displacing(d plan.Displaced) string {
	names := strings.Join(d.Signers, " and ")
	switch {
	case names == "":
		return ""
	case w.plan.Request.Add:
		return ", beside " + names
	case d.Stamp:
		return ", replacing the signature of " + names + " and dropping its time stamp"
	}
	return ", replacing the signature of " + names
}

// labelled is for a file whose signature is its label.
func (w wording) labelled() string {
	action := w.plan.Request.Action
	var clause string
	switch {
	case action == plan.Timestamp && w.Label.Changes():
		return "its label " + w.was + " time-stamped"
	case action == plan.Timestamp:
		return "nothing to do: its label already has a time stamp"
	case !w.Label.Changes():
		return "nothing to do: " + actionWords[plan.Label].needless
	case w.Label.Deed == plan.StampLabel:
		clause = "labelled before, and " + w.lead + "now time-stamped"
	default:
		clause = w.lead + "labelled" + w.newLabel()
	}
	if action == plan.Sign {
		clause += ", since " + sfnt.ErrWOFF2.Error()
	}
	return clause
}

// newLabel continues a clause about a label that is signed.
func (w wording) newLabel() string {
	var stamp string
	switch request := w.plan.Request; {
	case request.StampsLabels():
		stamp = " with a time stamp"
	case request.Timestamp != nil:
		stamp = " without a time stamp (a label can hold none of the older protocol)"
	}
	return stamp + w.displacing(w.Label.Displaces)
}

var voidingWords = map[plan.Voiding]string{
	plan.VoidNotCopied:  "; its label would no longer match, and is not copied",
	plan.VoidOfAnother:  "; the label beside it is someone else's, and no longer matches",
	plan.VoidWithoutKey: "; the label beside it no longer matches, so label it again",
}

// labelAfter continues a clause with what becomes of a changed file's label.
func (w wording) labelAfter(label plan.LabelStep) string {
	if label.Deed == plan.RenewLabel {
		return "; its label " + w.was + " renewed" + w.displacing(label.Displaces)
	}
	return voidingWords[label.Void]
}

func (w wording) list() string {
	files := text.Count(w.plan.Contents().Files(), "file")
	switch {
	case w.Label.Signs():
		return w.lead + "sealed: a signed list of " + files + w.newLabel()
	case w.Label.Deed == plan.StampLabel:
		return "sealed before, and " + w.lead + "now time-stamped: a signed list of " + files
	}
	return "sealed already: none of its " + files + " has changed"
}
