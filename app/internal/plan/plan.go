// Package plan says what a request would do to some files: what happens to each,
// what stands in the way, what is worth knowing, and how many signatures it takes.
//
// Most callers need [Make]. It needs no key, uses no network and writes nothing.
// The window displays its result, --dry-run prints it, and package change carries
// it out. Nothing else decides what will happen.
package plan

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/source"
)

// Plan is what a request would do. It never changes.
type Plan struct {
	Request Request
	Signer  Signer

	// Path is the one thing that the request is about, and Destination is where
	// it will be afterwards. Both are empty for several loose files in place.
	Path        string
	Destination string

	Parts []Part
	Notes []Note

	// Loses are the files of which something will be gone afterwards. BacksUp says
	// that whatever is replaced is kept for Undo.
	Loses   []string
	BacksUp bool

	// General are the obstacles that belong to no one step. Each stops everything.
	General []Obstacle
}

// Part is some steps whose results reach the disk in one way.
type Part struct {
	Form  Form
	Steps []Step // of a seal, the list's is last

	// Tree is the release being sealed, or the zip being changed.
	Tree *source.Tree

	// Zip is the step for the zip itself and its label, under SameZip and NewZip.
	Zip Step

	earlier *source.Tree // the zip, or a seal's folder, that is at the destination already; or nil
}

// Form is how a part's results reach the disk.
type Form int

// The forms.
const (
	// OneByOne writes each result as soon as it is made, so that a failure later
	// on wastes no signature.
	OneByOne Form = iota

	// Together writes nothing until every result is made, since a seal that holds
	// now would not survive some of them without the rest.
	Together

	SameZip // writes a zip again, with some entries changed
	NewZip  // writes a folder's files into a zip
)

// InZip reports whether the results are entries of a zip.
func (f Form) InZip() bool { return f == SameZip || f == NewZip }

// AllSteps returns the steps, and then the zip's own if there is one.
func (part *Part) AllSteps() []*Step {
	steps := make([]*Step, 0, len(part.Steps)+1)
	for i := range part.Steps {
		steps = append(steps, &part.Steps[i])
	}
	if part.Form.InZip() {
		steps = append(steps, &part.Zip)
	}
	return steps
}

// Steps returns those of all parts, in order.
func (p *Plan) Steps() []*Step {
	var steps []*Step
	for i := range p.Parts {
		steps = append(steps, p.Parts[i].AllSteps()...)
	}
	return steps
}

// Obstacles returns every obstacle: the general ones, then each step's.
func (p *Plan) Obstacles() []Obstacle {
	all := slices.Clone(p.General)
	for _, step := range p.Steps() {
		all = append(all, step.Obstacles...)
	}
	return all
}

// Stops reports whether an obstacle keeps all of a part from being done. In any
// other part, an obstacle stops its own step alone.
func (p *Plan) Stops(part *Part) bool {
	if len(p.General) > 0 {
		return true
	}
	whole := part.Form != OneByOne || p.Request.Action == Seal
	return whole && slices.ContainsFunc(part.AllSteps(), (*Step).Blocked)
}

// Doable returns the steps that no obstacle stops.
func (p *Plan) Doable() []*Step {
	var steps []*Step
	for i := range p.Parts {
		if part := &p.Parts[i]; !p.Stops(part) {
			steps = append(steps, slices.DeleteFunc(part.AllSteps(), (*Step).Blocked)...)
		}
	}
	return steps
}

// Signatures returns how many times the key will be used.
func (p *Plan) Signatures() int {
	count := 0
	for _, step := range p.Doable() {
		count += step.Signatures()
	}
	return count
}

// Finished reports whether everything is as asked already, so that carrying out
// the plan would write nothing.
func (p *Plan) Finished() bool {
	return len(p.Obstacles()) == 0 && !slices.ContainsFunc(p.Steps(), (*Step).Writes)
}

// Contents counts the files of a release, without the seal's own two.
type Contents struct {
	Fonts  int
	Others int
}

// Files is the number of lines in the release's list.
func (c Contents) Files() int { return c.Fonts + c.Others }

// Contents counts what a seal lists.
func (p *Plan) Contents() Contents {
	var c Contents
	for _, step := range p.Steps() {
		switch step.Role {
		case FontFile:
			c.Fonts++
		case OtherFile:
			c.Others++
		default:
			continue
		}
		if step.Label.Deed != NoLabel {
			c.Others++
		}
	}
	return c
}
