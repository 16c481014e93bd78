// Package compare says what differs between two fonts or two releases: how glyphs draw,
// spacing, kerning, names, styles and other files. Signatures and packing are no
// difference. [Paths] gives plain data, which package report/compared puts into words.
package compare

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
)

// Options are a comparison's. The zero value will do.
type Options struct {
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
	result.Unsearched = slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.unsearched, new.unsearched))))
	result.Troubles = slices.Concat(old.troubles, new.troubles, result.Troubles)
	result.comparePairs(ctx, fonts.pairs, options)
	if result.Releases {
		result.notePlaces(old)
		result.noteMovedCharacters(fonts)
	}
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
	var kerning kerningCache
	var glyphs once[comparedGlyphs]
	filesOf := map[string]int{} // by a font's name
	for _, pair := range pairs {
		filesOf[pair.new.Name]++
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
		comparer := &pairComparer{glyphComparer{step: share}, &kerning}
		if filesOf[jobs[i][0].new.Name] > 1 {
			comparer.glyphs.done = &glyphs
		}
		o.pairs, o.trouble = compareFiles(ctx, w, jobs[i], comparer)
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
func compareFiles(ctx context.Context, w *batch.Worker, matches []match[*entry], c *pairComparer) ([]Pair, *Trouble) {
	// A font is held whole, go-text copies and parses its outlines, and garbage
	// gathers to as much again.
	const copies = 8
	oldFile, newFile := matches[0].old.file, matches[0].new.file
	var pairs []Pair
	for _, m := range matches {
		pair := Pair{Old: m.old.Font, New: m.new.Font, Content: Content{Glyphs: &Glyphs{}}}
		pair.Metadata = oldFile.webBlocks != newFile.webBlocks
		pair.Reordered = oldFile.members > 1 && newFile.members > 1 && m.old.Member != m.new.Member
		pairs = append(pairs, pair)
	}
	if oldFile.sum == newFile.sum && sameMembers(matches) {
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
	for i := 0; i < len(pairs) && ctx.Err() == nil; i++ {
		pairs[i].Content = c.compare(ctx, memberOf(oldFont, pairs[i].Old), memberOf(newFont, pairs[i].New))
	}
	return pairs, nil
}

// pairComparer compares the tables of one font after another.
type pairComparer struct {
	glyphs  glyphComparer
	kerning *kerningCache
}

func (c *pairComparer) compare(ctx context.Context, old, new member) (found Content) {
	found.compareTables(old.tables, new.tables)
	if len(found.Tables) == 0 {
		return Content{Glyphs: &Glyphs{}}
	}
	found.Names = changedNames(old.tables, new.tables)
	found.Features = changedFeatures(old.tables, new.tables)
	glyphs, err := c.glyphs.compare(ctx, old, new)
	if err != nil {
		found.Unread = err.Error()
	} else {
		found.Glyphs = &glyphs.Glyphs
	}
	spots := glyphs.spots
	if spots == nil {
		spots = likeliestSpots(old, new)
	}
	found.LineSpacing = compareLineSpacing(old, new, spots)
	found.Kerning = c.kerning.compare(old, new, spots)
	for _, s := range spots {
		found.Spots = append(found.Spots, s.Spot)
	}
	return found
}

// changedFeatures is empty where either font's can't be read. Their tables are still named.
func changedFeatures(old, new font.Tables) Lists {
	before, oldErr := old.Features()
	after, newErr := new.Features()
	if oldErr != nil || newErr != nil {
		return Lists{}
	}
	without := func(tags, others []string) []string {
		return slices.DeleteFunc(slices.Clone(tags), func(tag string) bool {
			_, found := slices.BinarySearch(others, tag)
			return found
		})
	}
	return Lists{Added: without(after, before), Removed: without(before, after)}
}

// together does something for the old font while it does the same for the new one.
func together(old, new func()) {
	var both sync.WaitGroup
	both.Go(old)
	new()
	both.Wait()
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
