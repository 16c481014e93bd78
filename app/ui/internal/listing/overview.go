package listing

import (
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Standing is what this computer makes of the signer's certificates.
type Standing struct {
	RootUnknown bool   // it does not trust their root
	Doubt       string // a warning about them, as a clause
}

// Overview is the verdict on a release, as the window words it.
type Overview struct {
	Tone     report.Tone
	Headline string
	Reasons  []string
	Notes    []Note
}

// Yours reports whether the release is as the user sealed it, and lacks nothing
// but someone to vouch for them.
func (r *Release) Yours() bool {
	return r.Status() == dsig.Untrusted && r.Seal.Ownership() == judge.YoursUnconfirmed && len(r.Failing) == 0
}

// Badge is the release's verdict in a word or two.
func (r *Release) Badge() report.Badge {
	if r.Yours() {
		return report.Badge{Word: "Sealed by you", Tone: report.Good}
	}
	return report.ReleaseBadge(r.Release)
}

// Overview puts the answer first: the seal's verdict, or whether the release is
// ready for one. sealing is the plan to seal it, or nil while that is being made.
func (r *Release) Overview(sealing *plan.Plan, by Standing) Overview {
	hasVerdict := r.Problem != nil || r.Seal != nil || len(r.Parts) > 0
	switch {
	case hasVerdict:
		return r.verdict(sealing)
	case len(r.Fonts()) == 0 && !r.HasOldFonts():
		return Overview{Headline: "There are no fonts here.", Notes: r.passedOver()}
	case sealing == nil:
		return Overview{Headline: "Looking it over…"}
	case r.Theirs(sealing):
		return Overview{
			Headline: "Not sealed as a whole.",
			Reasons:  []string{"Each font has a verdict of its own. " + report.Tally(r.Fonts()) + "."},
			Notes:    slices.Concat(r.passedOver(), r.remarks()),
		}
	case len(Obstacles(sealing)) > 0:
		return Overview{Tone: report.Bad, Headline: "Not ready to seal.", Notes: worstFirst(beforeSealing(sealing))}
	}
	notes := append(beforeSealing(sealing), by.outlook(sealing))
	return Overview{Headline: "Ready to seal: " + planned.Contents(sealing) + ".", Notes: worstFirst(notes)}
}

// saidByVerdict are the notes that a sealed release's differences and remarks say already.
var saidByVerdict = []plan.NoteKind{
	plan.ChangedSinceSealed, plan.MissingSinceSealed, plan.AddedSinceSealed, plan.LeavesOutHistory, plan.KeepsC2PA,
}

// beforeSealing returns each of a plan's obstacles, and its notes but for some kinds.
func beforeSealing(p *plan.Plan, except ...plan.NoteKind) []Note {
	notes := Obstacles(p)
	for _, q := range Questions(p) {
		notes = append(notes, q.Notes()...)
	}
	return append(notes, PlanNotes(p, except...)...)
}

// outlook says what customers will see once a plan is carried out.
func (by Standing) outlook(p *plan.Plan) Note {
	if len(p.Signer) == 0 && p.Request.ListOnly {
		return Note{Sentence: "Sealing signs a list of every file. You will be asked who is signing."}
	}
	if len(p.Signer) == 0 {
		return Note{Sentence: "Sealing signs each font, and a list of every file. You will be asked who is signing."}
	}
	if by.Doubt != "" {
		return Note{Tone: report.Caution, Sentence: text.Sentence(by.Doubt)}
	}
	tone, clause := planned.Outlook(p, by.RootUnknown)
	return Note{Tone: tone, Sentence: text.Sentence(clause)}
}

// verdict is the overview of a release that has a seal, or can't be checked.
func (r *Release) verdict(sealing *plan.Plan) Overview {
	o := Overview{Tone: r.Badge().Tone, Headline: report.ReleaseHeadline(r.Release), Reasons: report.ReleaseReasons(r.Release)}
	if r.Problem != nil {
		return o
	}
	if r.Yours() {
		o.Headline = "Sealed by you, and unchanged."
		o.Reasons = nil
	}
	if r.Status() == dsig.Trusted || r.Yours() {
		unchanged := "All is as it was sealed: "
		if len(r.PassedRepositories()) > 0 {
			unchanged = "What was sealed is unchanged: "
		}
		o.Reasons = append(o.Reasons, unchanged+report.ReleaseContents(r.Release)+".")
	}
	if r.Seal != nil && r.Status().Intact() && report.CustomersLine(r.Seal) != "" {
		o.Reasons = append(o.Reasons, report.CustomersLine(r.Seal))
	}
	o.Notes = slices.Concat(r.parts(), r.differences(), r.failures(), r.warnings())
	if sealing != nil && !r.Theirs(sealing) {
		o.Notes = append(o.Notes, worstFirst(beforeSealing(sealing, saidByVerdict...))...)
		if r.lacksOnlyStamps(sealing) {
			until := sealing.Signer.Expiry().Format(text.Date)
			o.Notes = append(o.Notes, Note{Tone: report.Caution, Sentence: "What has no confirmed time stamp holds only until your certificate expires, on " + until + "."})
		}
	}
	o.Notes = slices.Concat(o.Notes, r.passedOver(), r.remarks())
	return o
}

// parts gives each sealed folder's verdict, and names what none of them covers.
func (r *Release) parts() (notes []Note) {
	for _, judged := range r.Parts {
		part := &Release{Release: judged}
		sentence := report.ReleaseSentence(judged)
		if part.Yours() {
			sentence = "Sealed by you, and unchanged."
		}
		notes = append(notes, Note{Tone: part.Badge().Tone, Sentence: report.PartName(judged) + ": " + sentence})
	}
	if len(r.Uncovered) > 0 {
		sentence := text.Counted(len(r.Uncovered), "file", "is", "are") + " covered by no seal:"
		notes = append(notes, Note{Tone: report.Caution, Sentence: sentence, Places: r.Uncovered})
	}
	return notes
}

func (r *Release) differences() (notes []Note) {
	add := func(names []string, one, several string) {
		if len(names) > 0 {
			notes = append(notes, Note{Tone: report.Bad, Sentence: text.Counted(len(names), "file", one, several), Places: names})
		}
	}
	add(r.Changed, "was changed:", "were changed:")
	add(r.Missing, "is missing:", "are missing:")
	add(r.Added, "was added:", "were added:")
	return notes
}

// failures names the files that are as sealed, but fail on their own account.
func (r *Release) failures() (notes []Note) {
	for _, badge := range slices.Backward(report.Badges()) {
		files := keep(r.Failing, func(f *judge.File) bool { return report.FileBadge(f) == badge })
		if len(files) > 0 {
			sentence := text.Counted(len(files), "file", "has", "have") + " the verdict “" + badge.Word + "”:"
			notes = append(notes, Note{Tone: max(badge.Tone, report.Caution), Sentence: sentence, Places: places(files)})
		}
	}
	return notes
}

// warnings says each once, however many files it is about.
func (r *Release) warnings() (notes []Note) {
	for _, judged := range append([]*judge.Release{r.Release}, r.Parts...) {
		for _, w := range report.ReleaseWarnings(judged) {
			place := w.Name
			if r.Seal != nil && place == r.Seal.Place() { // it is about the release
				place = ""
			}
			notes = gather(notes, Note{Tone: report.Caution, Sentence: w.Sentence, PlacesFirst: true}, place)
		}
	}
	return notes
}

func (r *Release) remarks() (notes []Note) {
	for _, remark := range report.ReleaseRemarks(r.Release) {
		notes = append(notes, Note{Sentence: remark})
	}
	return notes
}

// passedOver names what could hold fonts and was not looked into, kind by kind.
// Under one seal there is nothing to name: a file is listed, or else added.
func (r *Release) passedOver() (notes []Note) {
	if r.Seal != nil {
		return nil
	}
	for _, p := range r.Passed {
		notes = gather(notes, Note{Sentence: "Not checked, being " + p.What + ":"}, filepath.ToSlash(p.Relative))
	}
	return notes
}
