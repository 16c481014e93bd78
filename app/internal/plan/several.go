package plan

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
)

// MakeSeals judges some releases, one at a time, and returns their combined plans.
// One that is named twice gets one plan. The request's Out is a pattern for OutFor.
// The error is the context's.
func MakeSeals(ctx context.Context, paths []string, request Request, signer Signer) ([]*Plan, error) {
	var plans []*Plan
	named := map[string]bool{}
	for _, path := range paths {
		resolved := safefile.Resolve(path)
		if named[resolved] {
			continue
		}
		named[resolved] = true
		subject := Judge(ctx, []string{path}, request)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		out, err := OutFor(ctx, subject.Release, request)
		if err != nil {
			refusal := []Obstacle{{Kind: Unsuitable, Path: path, Err: err}}
			plans = append(plans, &Plan{Request: request, Path: path, Destination: request.Out, General: refusal})
			continue
		}
		own := request
		own.Out = out
		p, err := Make(ctx, subject, own, signer)
		if err != nil {
			return nil, err
		}
		plans = append(plans, p)
	}
	return Combine(plans), nil
}

// Combine returns the plans of several seals as those of one run, in the same order.
// Each release is then written whole or not at all, two that would get in each
// other's way are stopped, and a font that several hold is signed once. The plans
// must be for one signer and the same time stamps. It may read fonts.
func Combine(plans []*Plan) []*Plan {
	if len(plans) < 2 {
		return plans
	}
	combined := make([]*Plan, len(plans))
	for i, p := range plans {
		combined[i] = p.clone()
		for n := range combined[i].Parts {
			if part := &combined[i].Parts[n]; part.Form == OneByOne {
				part.Form = Together
			}
		}
	}
	stopClashes(combined)
	shareSignatures(combined)
	return combined
}

// clone copies as much of a plan as Combine alters.
func (p *Plan) clone() *Plan {
	own := *p
	own.General = slices.Clone(p.General)
	own.Parts = slices.Clone(p.Parts)
	for i := range own.Parts {
		own.Parts[i].Steps = slices.Clone(own.Parts[i].Steps)
	}
	return &own
}

// foldedPath is resolved, in one letter case, and ends in a separator.
type foldedPath string

func foldPath(path string) foldedPath {
	const separator = string(filepath.Separator)
	return foldedPath(strings.TrimSuffix(source.Fold(safefile.Resolve(path)), separator) + separator)
}

// isIn reports whether a path is another, or lies in it.
func (a foldedPath) isIn(b foldedPath) bool { return strings.HasPrefix(string(a), string(b)) }

func (a foldedPath) overlaps(b foldedPath) bool { return a.isIn(b) || b.isIn(a) }

// stopClashes stops each plan that would write where another writes or reads. A
// path that is no release at all is in nobody's way.
func stopClashes(plans []*Plan) {
	type site struct {
		*Plan
		reads, writes foldedPath
	}
	var sites []site
	for _, p := range plans {
		if len(p.Parts) > 0 {
			sites = append(sites, site{p, foldPath(p.Path), foldPath(p.Destination)})
		}
	}
	for _, own := range sites {
		inTheWay := func(other site) bool {
			return other.Plan != own.Plan && (own.writes.overlaps(other.writes) || own.writes.overlaps(other.reads))
		}
		at := slices.IndexFunc(sites, inTheWay)
		if at < 0 {
			continue
		}
		o := Obstacle{Kind: SameCopy, Path: own.Destination, Other: own.Path + " and " + sites[at].Path}
		if own.writes != sites[at].writes || own.Request.Out == "" {
			cause := "it overlaps " + sites[at].Path + " or its sealed copy, so the two can't be sealed in one run"
			o = Obstacle{Kind: BadRequest, Path: own.Destination, Err: errors.New(cause)}
		}
		own.General = append(own.General, o)
	}
}

// Twin is equal for the steps that sign the same font in the same way, and so can
// have the same result.
type Twin struct {
	sum     string
	options dsig.SignOptions
}

// shareSignatures marks the fonts that several plans would sign alike. Only those
// whose size is another's are read.
func shareSignatures(plans []*Plan) {
	bySize := map[int64][]*Step{}
	for _, p := range plans {
		for _, step := range p.Doable() {
			if step.Deed == SignFont {
				bySize[step.Seen.Version.Size] = append(bySize[step.Seen.Version.Size], step)
			}
		}
	}
	for _, steps := range bySize {
		if len(steps) > 1 {
			markTwins(steps)
		}
	}
}

func markTwins(steps []*Step) {
	firsts := map[Twin]*Step{}
	for _, step := range steps {
		step.Seen.SHA256 = contentSum(step) // to which the run then holds the file
		twin := Twin{step.Seen.SHA256, step.Options}
		first := firsts[twin]
		switch {
		case twin.sum == "": // the run will say why it can't be read
		case first == nil:
			firsts[twin] = step
		default:
			first.Twin = twin
			step.Twin = twin
			step.Repeats = true
		}
	}
}
