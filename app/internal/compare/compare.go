// Package compare says what differs between two fonts or two releases: names,
// tables, characters, styles and other files. Signatures and packing are no
// difference. [Paths] gives plain data, which package report/compared puts into words.
package compare

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/batch"
)

// Options are a comparison's. The zero value will do.
type Options struct {
	// Overlays is how many of each font's redrawn glyphs to keep the outlines of.
	Overlays int

	// Progress is told how many glyphs have been read, of how many. It is called on
	// any goroutine, but on one at a time.
	Progress func(done, total int)
}

// Paths compares two fonts, folders or zips, in any mix. A single font is looked for
// in a release by its style. The error is for a path that gives nothing to compare,
// or that of ctx.
func Paths(ctx context.Context, oldPath, newPath string, options Options) (*Result, error) {
	old, err := readSide(ctx, oldPath)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", oldPath, err)
	}
	new, err := readSide(ctx, newPath)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", newPath, err)
	}
	if len(old.fonts) == 0 && len(new.fonts) == 0 {
		return nil, fmt.Errorf("neither %s nor %s holds a font that can be read", oldPath, newPath)
	}
	result := &Result{Old: oldPath, New: newPath, Releases: old.isRelease && new.isRelease}
	fonts := matchFonts(old, new)
	if !old.isRelease || result.Releases {
		result.Removed = fontsOf(fonts.oldLeft)
	}
	if !new.isRelease || result.Releases {
		result.Added = fontsOf(fonts.newLeft)
	}
	if result.Releases {
		result.matchFiles(old, new)
	}
	result.Troubles = slices.Concat(old.troubles, new.troubles, result.Troubles)
	result.comparePairs(ctx, fonts.pairs, options)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return result, nil
}

func fontsOf(entries []*entry) (fonts []Font) {
	for _, e := range entries {
		fonts = append(fonts, e.Font)
	}
	return fonts
}

// comparePairs works through the pairs on all cores, reading each two files once.
func (r *Result) comparePairs(ctx context.Context, pairs []match[*entry], options Options) {
	var jobs [][]match[*entry]
	jobOf := map[match[*file]]int{}
	counter := progress{report: options.Progress}
	for _, pair := range pairs {
		files := match[*file]{pair.old.file, pair.new.file}
		if _, known := jobOf[files]; !known {
			jobOf[files] = len(jobs)
			jobs = append(jobs, nil)
			counter.total += glyphsToRead(pair)
		}
		jobs[jobOf[files]] = append(jobs[jobOf[files]], pair)
	}
	type outcome struct {
		pairs   []Pair
		trouble *Trouble
	}
	batch.InOrder(len(jobs), 1, func(w *batch.Worker, i int) (o outcome) {
		if ctx.Err() != nil {
			return o
		}
		share := counter.share(glyphsToRead(jobs[i][0]))
		o.pairs, o.trouble = compareFiles(ctx, w, jobs[i], &glyphComparer{Options: options, step: share})
		if ctx.Err() == nil {
			share(glyphsToRead(jobs[i][0])) // whatever did not need reading
		}
		return o
	}, func(o outcome) {
		r.Pairs = append(r.Pairs, o.pairs...)
		if o.trouble != nil {
			r.Troubles = append(r.Troubles, *o.trouble)
		}
	})
}

func glyphsToRead(pair match[*entry]) int { return pair.old.glyphs + pair.new.glyphs }

// compareFiles compares pairs of fonts that all lie in the same two files.
func compareFiles(ctx context.Context, w *batch.Worker, matches []match[*entry], glyphs *glyphComparer) (pairs []Pair, _ *Trouble) {
	// A font is held whole, go-text copies and parses its outlines, and garbage
	// gathers to as much again.
	const copies = 8
	oldFile, newFile := matches[0].old.file, matches[0].new.file
	if oldFile.sum == newFile.sum && sameMembers(matches) {
		for _, m := range matches {
			pairs = append(pairs, Pair{Old: m.old.Font, New: m.new.Font, Glyphs: &Glyphs{}})
		}
		return pairs, nil
	}
	w.Need(copies * (oldFile.unpackedSize + newFile.unpackedSize))
	oldFont, err := oldFile.font()
	if err != nil {
		return nil, &Trouble{oldFile.Path, err.Error()}
	}
	newFont, err := newFile.font()
	if err != nil {
		return nil, &Trouble{newFile.Path, err.Error()}
	}
	for _, m := range matches {
		if ctx.Err() != nil {
			break
		}
		old, new := memberOf(oldFont, m.old.Font), memberOf(newFont, m.new.Font)
		pair := Pair{Old: old.Font, New: new.Font}
		pair.Tables = differingTables(old.tables, new.tables)
		pair.Names = changedNames(old.tables, new.tables)
		if len(pair.Tables) == 0 {
			pair.Glyphs = &Glyphs{}
		} else if pair.Glyphs, err = glyphs.compare(ctx, old, new); err != nil {
			pair.Unread = err.Error()
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

func sameMembers(matches []match[*entry]) bool {
	return !slices.ContainsFunc(matches, func(m match[*entry]) bool { return m.old.Member != m.new.Member })
}

// progress adds up the work of several goroutines.
type progress struct {
	mu          sync.Mutex
	report      func(done, total int)
	done, total int
}

// share returns a function that counts work as done, up to a limit.
func (p *progress) share(limit int) func(n int) {
	return func(n int) {
		if p.report == nil {
			return
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		n = min(n, limit)
		limit -= n
		p.done += n
		p.report(p.done, p.total)
	}
}
