package judge

import (
	"context"
	"encoding/binary"
	"io/fs"
	"sync"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/judge/woff2"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/internal/woff2dir"
	"github.com/fontseal/fontseal/sfnt"
)

const (
	// maxUnpacked limits what one folder or zip unpacks to, the fonts inside its
	// WOFF and WOFF2 files included.
	maxUnpacked = archive.MaxUnpacked

	// freeGrowth is how many times its size a file on a disk may unpack to without
	// being counted, so that a library of real fonts can be any size.
	freeGrowth = 16

	// surveyAfter is how much is unpacked before the rest of a release is added up.
	// Most releases are smaller, and are spared reading each font's start twice.
	surveyAfter = 64 << 20

	// directoryLook holds a WOFF2's directory of as many tables as sfnt accepts.
	directoryLook = 16 << 10

	// recordCost is the memory that one parsed table record takes. A collection's
	// members can share a directory, so its size says little of how many it has.
	recordCost = 64
)

// UnpackedSize returns the most that the font in a WOFF or WOFF2 file can unpack
// to, from the file's first bytes. It returns 0 for any other file.
func UnpackedSize(start []byte) int64 {
	if len(start) < woff2dir.HeaderSize {
		return 0
	}
	var size int64
	switch string(start[:4]) {
	case "wOFF":
		// sfnt.Parse holds the directory to this before it unpacks anything.
		const totalSfntSizeAt = 16
		size = int64(binary.BigEndian.Uint32(start[totalSfntSizeAt:]))
	case "wOF2":
		// Nothing holds a WOFF2 to its header. The error is for the data that start lacks.
		directory, _ := woff2dir.Read(start)
		for _, table := range directory.Tables {
			size += restoredSize(table)
		}
	}
	return min(size, woff2.MaxUnpacked) // a larger font is refused, not unpacked
}

// restoredSize bounds a WOFF2's table. A transformed one need not have the length
// that the directory states.
func restoredSize(table woff2dir.Table) int64 {
	const glyfGrowth, largestHmtx = 3, 4 << 16
	stored := int64(table.StoredLength)
	switch {
	case table.Transformed() && table.Tag == "glyf":
		return glyfGrowth * stored
	case table.Transformed() && table.Tag == "hmtx":
		return max(stored, largestHmtx)
	}
	return max(stored, int64(table.Length))
}

// An allowance keeps the files of one folder or zip within maxUnpacked. A nil
// allowance has no limit.
type allowance struct {
	spent   atomic.Int64
	refused atomic.Bool
	survey  func() surveyed
}

// surveyed is what a release's files add up to.
type surveyed struct {
	zip   int64 // the zip's own entries
	fonts int64 // what is counted of the fonts inside them
}

var errUnpacked = source.OverBudget("with the fonts inside its files, it unpacks to more than the limit of %d GB", maxUnpacked/1e9)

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
		if sum.zip+sum.fonts > maxUnpacked || ctx.Err() != nil {
			break
		}
		if in.Err != nil || !mayBeFont(*in) {
			continue
		}
		// A file that can't be read says so when its turn comes.
		start, _ := source.ReadStart(in.FS, in.Name, directoryLook)
		if info, err := fs.Stat(in.FS, in.Name); err == nil {
			sum.fonts += counted(*in, info.Size(), UnpackedSize(start))
		}
	}
	return sum
}

// counted returns the part of what a file unpacks to that counts towards the limit.
func counted(in source.Input, size, unpacked int64) int64 {
	if in.InZip {
		return unpacked
	}
	return max(0, unpacked-freeGrowth*size)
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
		if sum.zip+max(sum.fonts, spent) > maxUnpacked {
			a.refused.Store(true)
		}
	}
	return a.err()
}

// spendOnRecords counts the table records of a font that has been parsed.
func (a *allowance) spendOnRecords(in source.Input, size int64, font *sfnt.Font) error {
	var records int64
	for _, member := range font.Members() {
		records += int64(len(member.Tables))
	}
	return a.spend(in, size, records*recordCost)
}

func (a *allowance) err() error {
	if a != nil && a.refused.Load() {
		return errUnpacked
	}
	return nil
}
