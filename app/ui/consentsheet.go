package ui

import (
	"crypto/x509"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// A review names so many files and signers, and counts the rest.
const maxListed = 40

// consent is what the user has agreed to for a task.
type consent struct {
	inputs          []source.Input
	declined        []change.Outcome
	repair, discard bool
}

// consentSheet asks about whatever a task would repair or discard, and passes on
// any warnings.
type consentSheet struct {
	*shell
	task
	review   family.Review
	warnings []string
}

// newConsentSheet takes the signatures of own, which may be nil, as the user's to discard.
func newConsentSheet(sh *shell, t task, own *x509.Certificate, warnings []string) consentSheet {
	return consentSheet{sh, t, family.ReviewOf(t.action, t.adding, t.files, own), warnings}
}

// ask proceeds at once if there is nothing to ask.
func (c consentSheet) ask(proceed func(consent)) {
	r := c.review
	if len(r.Repairs)+len(r.Discards)+len(c.warnings) == 0 && c.action != change.Placeholder {
		inputs, _ := r.Agreed(c.files, false, false)
		proceed(consent{inputs: inputs})
		return
	}

	var body []fyne.CanvasObject
	for _, warning := range c.warnings {
		body = append(body, marked(report.Caution, paragraph(text.Sentence(warning))))
	}
	if c.action == change.Placeholder {
		body = append(body, paragraph(report.PlaceholderMeaning))
	}
	// Where the task is about nothing else, its button is the consent. Amid other
	// fonts, taking someone's signature or papering over damage is something to tick.
	discard := checkbox("Discard other people's signatures from "+text.Count(len(r.Discards), "file"), len(r.Discards) == len(c.files))
	if len(r.Discards) > 0 {
		body = append(body, optional(discard, len(r.Discards) < len(c.files), discardList(r)))
	}
	onlyRepairs := len(r.Repairs) == len(c.files) || c.action == change.Repair
	repair := checkbox("Repair "+text.Count(len(r.Repairs), "font")+" first", onlyRepairs || !r.Doubtful)
	if len(r.Repairs) > 0 && onlyRepairs && c.action != change.Repair && c.action != change.Sign {
		body = append(body, strong("This needs a repair first"))
	}
	if len(r.Repairs) > 0 {
		body = append(body, optional(repair, !onlyRepairs, repairList(r)))
	}
	body = append(body, muted("You can undo this. "+backupLimits))

	title, verb := c.wording()
	s := c.newSheet(title, "Cancel", body...)
	s.withMain(verb, s.closing(func() {
		agreed := consent{repair: repair.Checked && len(r.Repairs) > 0, discard: discard.Checked && len(r.Discards) > 0}
		if agreed.inputs, agreed.declined = r.Agreed(c.files, repair.Checked, discard.Checked); len(agreed.inputs) > 0 {
			proceed(agreed)
		}
	})).show(nil)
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
	return stack(-6, check, inset(0, 24, lines(about, muted("Unticked, they are left as they are."))))
}

func listed(names []string) string {
	if len(names) > maxListed {
		names = append(names[:maxListed:maxListed], fmt.Sprintf("%d more", len(names)-maxListed))
	}
	return strings.Join(names, ", ")
}

func discardList(r family.Review) fyne.CanvasObject {
	var names []string
	for _, f := range r.Discards {
		names = append(names, f.Relative)
	}
	which := "That signature"
	if len(names) > 1 || len(r.Signers) > 1 {
		which = "Those signatures"
	}
	return paragraph(fmt.Sprintf("%s: signed by %s. %s will be discarded.", listed(names), listed(r.Signers), which))
}

func repairList(r family.Review) fyne.CanvasObject {
	const findingsEach = 12
	list := lines()
	if r.Doubtful {
		list.Add(marked(report.Caution, paragraph(report.ChecksumCaution)))
	}
	for _, f := range r.Repairs[:min(len(r.Repairs), maxListed)] {
		if len(r.Repairs) > 1 {
			list.Add(strong(f.Relative))
		}
		for _, finding := range f.Findings[:min(len(f.Findings), findingsEach)] {
			list.Add(stack(-14, paragraph(finding.Remedy+"."), muted(text.Sentence(finding.String()))))
		}
		if len(f.Findings) > findingsEach {
			list.Add(muted("And more of the kind; the Integrity tab has them all."))
		}
	}
	if len(r.Repairs) > maxListed {
		list.Add(muted("And " + text.Count(len(r.Repairs)-maxListed, "more font") + "; the Integrity tab shows the faults of each."))
	}
	return list
}
