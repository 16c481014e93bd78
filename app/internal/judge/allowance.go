package judge

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
)

const (
	// maxUnpacked limits what one folder or zip unpacks to, the fonts inside its
	// WOFF and WOFF2 files included.
	maxUnpacked = archive.MaxUnpacked

	// surveyAfter is how much is unpacked before the rest of a release is added up.
	// Most releases are smaller, and are spared reading each font's start twice.
	surveyAfter = 64 << 20

	// DirectoryLook holds the header of the largest collection that sfnt accepts,
	// and a WOFF2's directory of as many tables.
	DirectoryLook = 64 << 10
)

// An allowance keeps the files of one folder or zip within maxUnpacked. A nil
// allowance has no limit.
type allowance struct {
	spent   atomic.Int64
	refused atomic.Bool
	survey  func() surveyed
}

// surveyed is what a release's files add up to.
type surveyed struct {
	zip    int64 // the zip's own entries
	inside int64 // what is counted of the fonts and labels inside the files
}

var errUnpacked = source.OverBudget("with all that is inside its files, it unpacks to more than the limit of %d GB", maxUnpacked/1e9)

// allowances has one allowance for each Input.Root of a batch.
type allowances map[string]*allowance

func allowancesOf(ctx context.Context, inputs []source.Input) allowances {
	all := allowances{}
	byRoot := map[string][]*source.Input{}
	for i, in := range inputs {
		byRoot[in.Root] = append(byRoot[in.Root], &inputs[i])
	}
	for root, own := range byRoot {
		all[root] = &allowance{survey: sync.OnceValue(func() surveyed { return survey(ctx, own) })}
	}
	return all
}

// survey stops as soon as the sum is past the limit.
func survey(ctx context.Context, inputs []*source.Input) surveyed {
	sum := surveyed{zip: source.UnpackedSize(inputs[0].FS)}
	for _, in := range inputs {
		if sum.zip+sum.inside > maxUnpacked || ctx.Err() != nil {
			break
		}
		if in.Err != nil {
			continue
		}
		state := in.StateNow()
		sum.inside += counted(*in, state.Label.Size, labelCost(state.Label.Size))
		if mayBeFont(*in) {
			// A file that can't be read says so when its turn comes.
			start, _ := source.ReadStart(in.FS, in.Name, DirectoryLook)
			sum.inside += counted(*in, state.Size, fontCost(start))
		}
	}
	return sum
}

// counted returns the part of what a file unpacks to that counts towards the limit.
func counted(in source.Input, size, unpacked int64) int64 {
	return max(0, unpacked-source.FreeToUnpack(in, size))
}

// spend counts what a file is about to be unpacked to, and refuses it if that, or
// all of the release, is too much.
func (a *allowance) spend(in source.Input, size, unpacked int64) error {
	if a == nil {
		return nil
	}
	spent := a.spent.Add(counted(in, size, unpacked))
	if spent > surveyAfter {
		sum := a.survey()
		if sum.zip+max(sum.inside, spent) > maxUnpacked {
			a.refused.Store(true)
		}
	}
	return a.err()
}

func (a *allowance) err() error {
	if a != nil && a.refused.Load() {
		return errUnpacked
	}
	return nil
}
