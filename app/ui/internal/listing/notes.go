package listing

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/internal/text"
)

// Note is a sentence with the files that it is about.
type Note struct {
	Tone     report.Tone
	Sentence string
	Places   []string // in a release, from its top, with slashes

	// PlacesFirst says that the sentence is about each file in turn, as in "It is
	// a link", and so follows their names.
	PlacesFirst bool
}

// gather adds a place, unless it is empty, to the note with the same sentence, or
// else to a new one.
func gather(notes []Note, note Note, place string) []Note {
	at := slices.IndexFunc(notes, func(n Note) bool { return n.Sentence == note.Sentence })
	if at < 0 {
		at = len(notes)
		notes = append(notes, note)
	}
	if place != "" {
		notes[at].Places = append(notes[at].Places, place)
	}
	return notes
}

func worstFirst(notes []Note) []Note {
	slices.SortStableFunc(notes, func(a, b Note) int { return cmp.Compare(b.Tone, a.Tone) })
	return notes
}

func places(files []*judge.File) (all []string) {
	for _, f := range files {
		all = append(all, f.Place())
	}
	return all
}

// Obstacles returns those of a plan that no consent clears, each cause once.
func Obstacles(p *plan.Plan) (notes []Note) {
	for _, o := range p.Obstacles() {
		if o.Remedy() != plan.NoRemedy {
			continue
		}
		sentence := planned.Obstacle(o)
		if o.Kind == plan.Damaged && o.Place != "" {
			sentence += " Export it again, or take it out."
		}
		notes = gather(notes, Note{Tone: report.Bad, Sentence: sentence, PlacesFirst: true}, placeOf(o))
	}
	return notes
}

func placeOf(o plan.Obstacle) string {
	if o.Place == "" && o.Path != "" {
		return filepath.Base(o.Path)
	}
	return o.Place
}

// Question is the obstacles of a plan that one consent clears.
type Question struct {
	Remedy    plan.Remedy
	Obstacles []plan.Obstacle
}

var gravestFirst = []plan.Remedy{
	plan.NameCodePage,
	plan.AgreeToAllow,
	plan.AgreeToNoBackup,
	plan.AgreeToDiscard,
	plan.AgreeToReplaceList,
	plan.AgreeToBreakSeal,
	plan.AgreeToBreakC2PA,
	plan.AgreeToDropStamp,
	plan.AgreeToRepair,
}

// Questions returns what a plan needs the user to agree to, the gravest first.
func Questions(p *plan.Plan) (questions []Question) {
	all := p.Obstacles()
	for _, remedy := range gravestFirst {
		cleared := slices.DeleteFunc(slices.Clone(all), func(o plan.Obstacle) bool { return o.Remedy() != remedy })
		if len(cleared) > 0 {
			questions = append(questions, Question{remedy, cleared})
		}
	}
	return questions
}

// Places returns each file that the question is about, once.
func (q Question) Places() (all []string) {
	for _, o := range q.Obstacles {
		all = append(all, placeOf(o))
	}
	return slices.Compact(all) // a file's obstacles lie together
}

// Notes says what is at stake, each cause once.
func (q Question) Notes() (notes []Note) {
	if q.Remedy == plan.AgreeToRepair {
		sentence := text.Counted(len(q.Places()), "font", "needs", "need") + " a repair, which you will be shown first."
		return []Note{{Tone: report.Caution, Sentence: sentence, Places: q.Places()}}
	}
	signed := map[string][]string{} // the places, by their signers
	var signers []string
	for _, o := range q.Obstacles {
		if o.Kind != plan.SignedByOther {
			notes = gather(notes, Note{Tone: report.Caution, Sentence: planned.Obstacle(o), PlacesFirst: true}, placeOf(o))
			continue
		}
		names := strings.Join(o.Signers, " and ")
		if signed[names] == nil {
			signers = append(signers, names)
		}
		signed[names] = append(signed[names], placeOf(o))
	}
	for _, names := range signers {
		loss := planned.Note(plan.Note{Kind: plan.DiscardsSignature, Detail: names, Places: signed[names]})
		notes = append(notes, Note{Tone: report.Caution, Sentence: loss, Places: signed[names]})
	}
	return notes
}

// PlanNotes words a plan's notes, but for some kinds. Those of a loss come first.
func PlanNotes(p *plan.Plan, except ...plan.NoteKind) []Note {
	var losses, others []Note
	for _, n := range p.Notes {
		note := Note{Tone: planned.NoteTone(n), Sentence: planned.Note(n), Places: n.Places}
		switch {
		case slices.Contains(except, n.Kind):
		case n.Kind.Undoes():
			losses = append(losses, note)
		default:
			others = append(others, note)
		}
	}
	return append(losses, worstFirst(others)...)
}
