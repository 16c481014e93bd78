package report

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// The statuses that only a check page gives, on the word of its catalogue.
const (
	Recognised dsig.Status = "recognised"
	Withdrawn  dsig.Status = "withdrawn"
)

// PageCatalogue looks things up among a foundry's public releases. Its words come
// from package identified, which imports this one.
type PageCatalogue interface {
	File(*judge.File) Recorded       // the releases that shipped this very file
	Outlines(*judge.File) Recorded   // the shipped font that it was made from
	Zip(*judge.Release) Recorded     // the release that came in this very zip
	Release(*judge.Release) Recorded // the releases that have its list, or all its fonts
}

// Recorded is a catalogue's answer. The zero value says that it knows nothing.
type Recorded struct {
	Headline  string
	Standing  []string // whether it is withdrawn, and whether a newer release exists
	Details   []string // those, and then the evidence
	Releases  []string
	Withdrawn bool

	Failure string // why the catalogue could not be asked
}

// Found reports whether the catalogue knows the thing.
func (r Recorded) Found() bool { return r.Headline != "" }

var (
	shippedBadge    = Badge{"As shipped", Good}
	recognisedBadge = Badge{"Recognised", Neutral}
	withdrawnBadge  = Badge{"Withdrawn", Bad}
)

// consult adds to a file's verdict what the catalogue says of it.
func (p Page) consult(r *PageResult, f *judge.File) {
	if p.Catalogue == nil {
		return
	}
	shipped := p.Catalogue.File(f)
	damaged := f.Damage != nil && !f.Foreign() && !f.EOT || f.Cause != 0
	switch {
	case shipped.Failure != "":
		r.unanswered(shipped)
	case shipped.Found() && (r.Status == dsig.Trusted || damaged):
		p.place(r, "it belongs", shipped)
	case shipped.Found():
		p.vouch(r, shipped)
	case f.Format == "" || f.Damage != nil || r.Status == dsig.Trusted:
	case IsBare(f):
		r.recognise(p.Catalogue.Outlines(f))
	case r.Status == dsig.Modified && r.Ours: // a converter often leaves the signature that it breaks
		r.liken(p.Catalogue.Outlines(f))
	}
}

// recordOf leaves the parts of a shop's zip to answer for themselves.
func (p Page) recordOf(release *judge.Release) Recorded {
	if p.Catalogue == nil || release.Problem != nil || len(release.Parts) > 0 {
		return Recorded{}
	}
	return p.Catalogue.Release(release)
}

func (p Page) placeRelease(r *PageResult, release *judge.Release, recorded Recorded) {
	switch {
	case !recorded.Found():
		r.unanswered(recorded)
	case release.Seal == nil:
		p.place(r, "its fonts belong", recorded)
	default:
		p.place(r, "it belongs", recorded)
	}
}

// vouch gives the verdict on what is, byte for byte, what the foundry shipped.
func (p Page) vouch(r *PageResult, shipped Recorded) {
	*r = PageResult{Name: r.Name, Status: dsig.Trusted, Headline: "From " + p.name() + ", and unchanged.", Ours: true}
	r.setBadge(shippedBadge)
	r.add(shipped.Headline)
	p.addStanding(r, shipped)
}

// place adds to a verdict which release it is on. subject starts that sentence.
func (p Page) place(r *PageResult, subject string, shipped Recorded) {
	r.Ours = true
	r.add(text.Sentence(subject + " to " + someOf(shipped.Releases)))
	p.addStanding(r, shipped)
}

// addStanding says whether a release is current. A withdrawal comes before any
// verdict but a bad one.
func (p Page) addStanding(r *PageResult, shipped Recorded) {
	r.standing = shipped.Standing
	if !shipped.Withdrawn || r.Tone == toneNames[Bad] {
		r.add(shipped.Standing...)
		return
	}
	otherwise := r.Headline
	if r.Status == dsig.Trusted {
		otherwise = p.sentence("Your copy is unchanged since it came from %s.")
	}
	r.Reasons = append(slices.Clone(shipped.Standing), otherwise)
	r.Status = Withdrawn
	r.Headline = p.sentence("Withdrawn by %s.")
	r.setBadge(withdrawnBadge)
}

// recognise is never good news: outlines say nothing of the rest of a font.
func (r *PageResult) recognise(like Recorded) {
	if like.Found() {
		*r = PageResult{Name: r.Name, Status: Recognised, Headline: like.Headline, Reasons: like.Details, Ours: true}
		r.standing = like.Standing
		r.setBadge(recognisedBadge)
	}
	r.unanswered(like)
}

// liken is recognise for a font whose own verdict stands.
func (r *PageResult) liken(like Recorded) {
	if like.Found() {
		r.add(like.Headline)
		r.add(like.Details...)
	}
	r.unanswered(like)
}

// unanswered takes the green from a verdict that a withdrawal may have overruled.
func (r *PageResult) unanswered(recorded Recorded) {
	if recorded.Failure == "" {
		return
	}
	r.standing = []string{text.Sentence("it could not be looked up among the foundry's releases: " + recorded.Failure)}
	r.add(r.standing...)
	if r.Tone != toneNames[Bad] {
		r.Tone = toneNames[Caution]
	}
}
