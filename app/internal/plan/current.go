package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/source"
)

// ErrOutdated is the refusal of a plan whose files are no longer as it saw them.
var ErrOutdated = errors.New("it changed on disk after it was shown; look at it again, then repeat the action")

// CheckCurrent fails if a zip has changed since the plan was made, or the folder
// being sealed has gained a file. Each step's Seen tells of the files themselves.
func (p *Plan) CheckCurrent(ctx context.Context, part *Part) error {
	switch {
	case part.Form == SameZip && part.Tree.Outdated():
		return ErrOutdated
	case part.Form == SameZip || p.Request.Action != Seal:
		return nil
	}

	known := map[string]bool{}
	for i := range part.Steps {
		step := &part.Steps[i]
		known[step.File.Path] = true
		if step.Label.Deed != NoLabel {
			known[step.File.LabelPath()] = true
		}
	}
	now := p.Request.findRelease(ctx, part.Tree.Name)
	for _, in := range slices.Concat(now.Inputs, now.Others) {
		gone := errors.Is(in.Err, source.ErrMissing)
		if !known[in.Path] && !gone && omission(in, outputs{}) == NoReason {
			return fmt.Errorf("%s was added to the release, so %w", in.Place(), ErrOutdated)
		}
	}
	return now.Err
}
