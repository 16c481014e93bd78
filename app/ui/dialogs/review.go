package dialogs

import (
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// Review shows a plan before it is carried out: what stands in its way, what it
// needs a tick for, and its notes. Each tick has the plan made anew, so the button
// always carries out the plan that is on show.
type Review struct {
	*shell.Shell
	Plan  *plan.Plan    // made with no consent
	Files []*judge.File // that it is about
	Kind  keys.Kind     // of the key
	Seen  []plan.Note   // the notes that the user need not be shown again

	Replan   func(plan.Consent, func(*plan.Plan))
	Proceed  func(*plan.Plan)
	ListOnly func() // starts again with a list-only seal; nil if there can be none

	consent plan.Consent
	current *plan.Plan // for that consent; nil while it is being made

	sheet     *widgets.Sheet
	obstacles *fyne.Container
	notes     *fyne.Container
}

// Start proceeds at once if there is nothing to say.
func (r *Review) Start() {
	if !r.needed() {
		r.Proceed(r.Plan)
		return
	}
	// A repair is ticked already, unless it could paper over damage.
	toRepair := r.toRepair()
	r.consent.Repair = r.asks(plan.AgreeToRepair) && !slices.ContainsFunc(toRepair, hasWrongChecksum)
	if r.consent.Repair {
		r.Replan(r.consent, r.show)
	} else {
		r.show(r.Plan)
	}
}

func (r *Review) action() plan.Action { return r.Plan.Request.Action }

func (r *Review) needed() bool {
	explained := r.action() == plan.Repair || r.action() == plan.Placeholder
	return len(r.Plan.Obstacles()) > 0 ||
		HasUnseenNotes(r.Plan, r.Seen) ||
		explained && !r.Plan.Finished() ||
		r.Kind.Metered && r.Plan.Signatures() > 0
}

// HasUnseenNotes reports whether a plan has any but some notes.
func HasUnseenNotes(p *plan.Plan, seen []plan.Note) bool {
	return slices.ContainsFunc(p.Notes, func(note plan.Note) bool { return !slices.ContainsFunc(seen, sameNote(note)) })
}

func sameNote(a plan.Note) func(plan.Note) bool {
	return func(b plan.Note) bool {
		return a.Kind == b.Kind && a.Detail == b.Detail && slices.Equal(a.Places, b.Places)
	}
}

func (r *Review) asks(remedy plan.Remedy) bool {
	return slices.ContainsFunc(r.Plan.Obstacles(), func(o plan.Obstacle) bool { return o.Remedy() == remedy })
}

func (r *Review) show(p *plan.Plan) {
	r.obstacles = widgets.Lines()
	r.notes = widgets.Lines()
	r.sheet = r.NewSheet(r.title(), "Cancel", r.obstacles)
	if r.hopeless() {
		r.sheet.Dismiss.SetText("Close")
		r.obstacles.Objects = r.noteView().Lines(listing.Obstacles(p))
		r.sheet.Show(nil)
		return
	}

	if r.action() == plan.Placeholder {
		r.sheet.Body.Add(widgets.Paragraph(report.PlaceholderMeaning))
	}
	if r.action() == plan.Repair {
		r.sheet.Body.Add(repairList(r.toRepair()))
	}
	// The ticks come first, so that many notes never hide why the button is off.
	questions := listing.Questions(r.Plan)
	for _, q := range questions {
		r.sheet.Body.Add(r.question(q))
	}
	if len(questions) > 0 && r.action() != plan.Seal && len(r.Files) > 1 {
		r.sheet.Body.Add(widgets.Muted("Without a tick, those files are left as they are."))
	}
	r.sheet.Body.Add(r.notes)
	if r.Plan.BacksUp {
		r.sheet.Body.Add(widgets.Muted("You can undo this. " + BackupLimits))
	}

	if r.ListOnly != nil && slices.ContainsFunc(r.Plan.Steps(), isBlockedFont) {
		r.sheet.WithExtra("Seal the list only", r.sheet.Closing(r.ListOnly))
	}
	r.sheet.WithMain(string(r.action()), r.sheet.Closing(func() { r.Proceed(r.current) }))
	r.fill(p)
	r.sheet.Show(nil)
}

func isBlockedFont(step *plan.Step) bool { return step.Role == plan.FontFile && step.Blocked() }

// hopeless reports whether no tick would let anything be done.
func (r *Review) hopeless() bool {
	if r.action() == plan.Seal || len(r.Plan.General) > 0 {
		return len(listing.Obstacles(r.Plan)) > 0
	}
	return len(listing.Questions(r.Plan)) == 0 && !doesSomething(r.Plan)
}

func doesSomething(p *plan.Plan) bool { return slices.ContainsFunc(p.Doable(), (*plan.Step).Writes) }

func (r *Review) title() string {
	switch {
	case r.action() == plan.Seal && r.hopeless():
		return "Not ready to seal"
	case r.action() == plan.Seal:
		return "Before you seal"
	case r.hopeless():
		return "This can't be done"
	case len(r.Files) == 1:
		return string(r.action()) + ": " + r.Files[0].Relative
	}
	return "Before you go on"
}

// fill shows what depends on the consent.
func (r *Review) fill(p *plan.Plan) {
	r.current = p
	view := r.noteView()
	r.obstacles.Objects = view.Lines(listing.Obstacles(p))

	var ticked []plan.NoteKind // which a tick's own words say already
	for _, q := range listing.Questions(r.Plan) {
		ticked = append(ticked, planned.Remedies[q.Remedy].Loss)
	}
	notes := listing.PlanNotes(p, ticked...)
	notes = append(notes, r.changesIn(p)...)
	if r.Kind.Metered && p.Signatures() > 0 {
		cost := text.Sentence(planned.Cost(p)) + " " + meteredCaution(r.Kind)
		notes = append(notes, listing.Note{Sentence: cost})
	}
	r.notes.Objects = view.Lines(notes)

	r.obstacles.Hidden = len(r.obstacles.Objects) == 0
	r.notes.Hidden = len(r.notes.Objects) == 0
	widgets.Enable(r.sheet.Main, doesSomething(p) || p.Finished())
}

func meteredCaution(kind keys.Kind) string {
	return "Your key stays " + kind.Place + ", where each is counted and may be charged for. Undo does not give them back."
}

// changesIn says what differs in each font that has changed since the user signed it.
func (r *Review) changesIn(p *plan.Plan) (notes []listing.Note) {
	at := slices.IndexFunc(p.Notes, func(n plan.Note) bool { return n.Kind == plan.ChangedSinceSigned })
	if at < 0 {
		return nil
	}
	for _, f := range r.Files {
		place := f.Place()
		changed := slices.Contains(p.Notes[at].Places, place) || slices.Contains(p.Notes[at].Places, f.Path)
		if reasons := report.Reasons(f); changed && len(reasons) > 0 {
			notes = append(notes, listing.Note{Sentence: strings.Join(reasons, " "), Places: []string{place}, PlacesFirst: true})
		}
	}
	return notes
}

func (r *Review) noteView() NoteView {
	names := map[string]string{} // outside a seal, a note has whole paths
	for _, f := range r.Files {
		names[f.Path] = f.Place()
	}
	name := func(place string) string {
		if short, known := names[place]; known {
			return short
		}
		return place
	}
	return NoteView{Shell: r.Shell, Name: name}
}

// question is a tick, with what is at stake beneath it.
func (r *Review) question(q listing.Question) fyne.CanvasObject {
	words := planned.Remedies[q.Remedy]
	label := strings.Replace(words.Tick, "%s", text.Count(len(q.Places()), words.Noun), 1)
	agreed := r.consent.Field(q.Remedy)
	var about fyne.CanvasObject = widgets.Lines(r.noteView().Lines(q.Notes())...)
	if q.Remedy == plan.AgreeToRepair {
		about = repairList(r.toRepair())
	}
	tick := widgets.Checkbox(label, agreed != nil && *agreed)
	tick.OnChanged = func(checked bool) {
		if agreed != nil {
			*agreed = checked
		} else {
			r.consent.Allow = allowed(q, checked)
		}
		r.consentChanged()
	}
	return widgets.Stack(-6, tick, widgets.Inset(0, 24, about))
}

// allowed returns the paths that a tick allows.
func allowed(q listing.Question, ticked bool) (paths []string) {
	if !ticked {
		return nil
	}
	for _, o := range q.Obstacles {
		paths = append(paths, o.Path)
	}
	return paths
}

func (r *Review) consentChanged() {
	r.current = nil
	r.sheet.Main.Disable()
	consent := r.consent
	r.Replan(consent, func(p *plan.Plan) {
		if reflect.DeepEqual(consent, r.consent) { // no later tick has overtaken it
			r.fill(p)
			r.sheet.Fit()
		}
	})
}

// toRepair returns the fonts that the plan repairs, or would with consent.
func (r *Review) toRepair() []*judge.File {
	paths := map[string]bool{}
	needsRepair := func(o plan.Obstacle) bool { return o.Remedy() == plan.AgreeToRepair }
	for _, step := range r.Plan.Steps() {
		if step.Deed == plan.RepairFont || slices.ContainsFunc(step.Obstacles, needsRepair) {
			paths[step.File.Path] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(r.Files), func(f *judge.File) bool { return !paths[f.Path] })
}

func hasWrongChecksum(f *judge.File) bool { return slices.Contains(f.Failing(), sfnt.TableChecksums) }

func repairList(fonts []*judge.File) fyne.CanvasObject {
	const findingsEach = 12
	list := widgets.Lines()
	if slices.ContainsFunc(fonts, hasWrongChecksum) {
		list.Add(widgets.Marked(report.Caution, widgets.Paragraph(report.ChecksumCaution)))
	}
	for _, f := range fonts[:min(len(fonts), MaxListed)] {
		list.Add(widgets.Strong(f.Relative))
		for _, finding := range f.Findings[:min(len(f.Findings), findingsEach)] {
			list.Add(widgets.Stack(-14, widgets.Paragraph(finding.Remedy+"."), widgets.Muted(text.Sentence(finding.String()))))
		}
		if len(f.Findings) > findingsEach {
			list.Add(widgets.Muted("And more of the kind; the Integrity tab has them all."))
		}
	}
	if len(fonts) > MaxListed {
		list.Add(widgets.Muted("And " + text.Count(len(fonts)-MaxListed, "more font") + "; the Integrity tab shows the faults of each."))
	}
	return list
}
