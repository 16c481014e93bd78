package ui

import (
	"crypto/x509"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// consent is what the user has agreed to for a task.
type consent struct {
	inputs          []source.Input
	declined        []change.Outcome
	repair, discard bool
}

// consentSheet asks about whatever a task would repair or discard.
type consentSheet struct {
	*shell.Shell
	task
	review listing.Review
	list   error // why the list that a seal would replace is not the user's own
}

// newConsentSheet takes the signatures of own, which may be nil, as the user's to discard.
func newConsentSheet(sh *shell.Shell, t task, own *x509.Certificate) consentSheet {
	return consentSheet{Shell: sh, task: t, review: listing.ReviewOf(t.action, t.adding, t.files, own)}
}

// ask proceeds at once if there is nothing to ask.
func (c consentSheet) ask(proceed func(consent)) {
	r := c.review
	if len(r.Repairs)+len(r.Discards) == 0 && c.list == nil && c.action != change.Placeholder {
		inputs, _ := r.Agreed(c.files, false, false)
		proceed(consent{inputs: inputs})
		return
	}
	if c.release != nil {
		c.askToSeal(proceed)
		return
	}
	var body []fyne.CanvasObject
	if c.action == change.Placeholder {
		body = append(body, widgets.Paragraph(report.PlaceholderMeaning))
	}
	// Where the task is about nothing else, its button is the consent. Amid other
	// fonts, taking someone's signature or papering over damage is something to tick.
	discard := widgets.Checkbox(discardLabel(r), len(r.Discards) == len(c.files))
	if len(r.Discards) > 0 {
		body = append(body, optional(discard, len(r.Discards) < len(c.files), discardList(r)))
	}
	onlyRepairs := len(r.Repairs) == len(c.files) || c.action == change.Repair
	repair := widgets.Checkbox(repairLabel(r), onlyRepairs || !r.Doubtful)
	if len(r.Repairs) > 0 && onlyRepairs && c.action != change.Repair && c.action != change.Sign {
		body = append(body, widgets.Strong("This needs a repair first"))
	}
	if len(r.Repairs) > 0 {
		body = append(body, optional(repair, !onlyRepairs, repairList(r)))
	}
	body = append(body, widgets.Muted("You can undo this. "+dialogs.BackupLimits))

	title, verb := c.wording()
	s := c.NewSheet(title, "Cancel", body...)
	s.WithMain(verb, s.Closing(func() {
		agreed := consent{repair: repair.Checked && len(r.Repairs) > 0, discard: discard.Checked && len(r.Discards) > 0}
		if agreed.inputs, agreed.declined = r.Agreed(c.files, repair.Checked, discard.Checked); len(agreed.inputs) > 0 {
			proceed(agreed)
		}
	})).Show(nil)
}

// askToSeal wants every tick, since a release is sealed whole or not at all.
func (c consentSheet) askToSeal(proceed func(consent)) {
	r, s := c.review, c.NewSheet("Before you seal", "Cancel")
	agreed := consent{repair: len(r.Repairs) > 0, discard: len(r.Discards) > 0 || c.list != nil}
	s.WithMain("Seal", s.Closing(func() { proceed(agreed) }))
	var ticks []*widget.Check
	ticked := func(bool) {
		widgets.Enable(s.Main, !slices.ContainsFunc(ticks, func(c *widget.Check) bool { return !c.Checked }))
	}
	need := func(label string, checked bool, about fyne.CanvasObject) {
		tick := widgets.Checkbox(label, checked)
		ticks, tick.OnChanged = append(ticks, tick), ticked
		s.Body.Add(widgets.Stack(-6, tick, widgets.Inset(0, 24, about)))
	}
	if c.list != nil {
		need("Replace the list of files that is there", false, widgets.Paragraph(text.Sentence(c.list.Error())))
	}
	if len(r.Discards) > 0 {
		need(discardLabel(r), false, discardList(r))
	}
	if len(r.Repairs) > 0 {
		need(repairLabel(r), !r.Doubtful, repairList(r))
	}
	s.Body.Add(widgets.Muted("You can undo this. " + dialogs.BackupLimits))
	ticked(true)
	s.Show(nil)
}

func discardLabel(r listing.Review) string {
	return "Discard other people's signatures from " + text.Count(len(r.Discards), "file")
}

func repairLabel(r listing.Review) string {
	return "Repair " + text.Count(len(r.Repairs), "font") + " first"
}

func (c consentSheet) wording() (title, verb string) {
	switch verb = string(c.action); {
	case c.action == change.Sign && len(c.review.Repairs) == len(c.files):
		verb = "Repair and sign"
	case c.action == change.Sign && len(c.review.Discards) == len(c.files):
		verb = "Re-sign"
	}
	if len(c.files) == 1 {
		return verb + ": " + c.files[0].Relative, verb
	}
	return "Before you go on", verb
}

func optional(check *widget.Check, asked bool, about fyne.CanvasObject) fyne.CanvasObject {
	if !asked {
		return about
	}
	return widgets.Stack(-6, check, widgets.Inset(0, 24, widgets.Lines(about, widgets.Muted("Unticked, they are left as they are."))))
}

func discardList(r listing.Review) fyne.CanvasObject {
	var names, unreadable []string
	for _, f := range r.Discards {
		if slices.Contains(r.BadLabels, f) {
			unreadable = append(unreadable, f.Relative)
		} else {
			names = append(names, f.Relative)
		}
	}
	list, which := widgets.Lines(), "That signature"
	if len(names) > 1 || len(r.Signers) > 1 {
		which = "Those signatures"
	}
	if len(names) > 0 {
		list.Add(widgets.Paragraph(fmt.Sprintf("%s: signed by %s. %s will be discarded.", dialogs.Listed(names), dialogs.Listed(r.Signers), which)))
	}
	if len(unreadable) > 0 {
		list.Add(widgets.Paragraph(dialogs.Listed(unreadable) + ": the label beside it can't be read, and will be replaced."))
	}
	return list
}

func repairList(r listing.Review) fyne.CanvasObject {
	const findingsEach = 12
	list := widgets.Lines()
	if r.Doubtful {
		list.Add(widgets.Marked(report.Caution, widgets.Paragraph(report.ChecksumCaution)))
	}
	for _, f := range r.Repairs[:min(len(r.Repairs), dialogs.MaxListed)] {
		if len(r.Repairs) > 1 {
			list.Add(widgets.Strong(f.Relative))
		}
		for _, finding := range f.Findings[:min(len(f.Findings), findingsEach)] {
			list.Add(widgets.Stack(-14, widgets.Paragraph(finding.Remedy+"."), widgets.Muted(text.Sentence(finding.String()))))
		}
		if len(f.Findings) > findingsEach {
			list.Add(widgets.Muted("And more of the kind; the Integrity tab has them all."))
		}
	}
	if len(r.Repairs) > dialogs.MaxListed {
		list.Add(widgets.Muted("And " + text.Count(len(r.Repairs)-dialogs.MaxListed, "more font") + "; the Integrity tab shows the faults of each."))
	}
	return list
}
