package catalogue

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

// Each probe reads one shard of the index, whatever the catalogue's size.
const (
	firstProbes    = 4  // enough for a faithful copy
	mostProbes     = 18 // miss a font that is only half equal once in 250,000 times
	likenessProbes = 8
)

// Identify finds a font by its outlines, and never by its names. For a collection it
// gives the best match of any member. Ask Index.ByHash first: this never gives the kind
// lookup.File. The error is the index's or ctx's; what is wrong with the font is in Match.Unread.
func Identify(ctx context.Context, index *lookup.Index, file *font.File) (lookup.Match, error) {
	best := lookup.Match{Kind: lookup.None}
	var last *fingerprint.Reader
	for i := 0; i < min(file.Count(), maxMembers) && !index.IsEmpty(); i++ {
		s := &search{index: index, tables: file.Font(i).Tables, sheets: map[int]candidate{}}
		match := s.run(ctx, last)
		if err := cmp.Or(ctx.Err(), s.indexErr); err != nil {
			return lookup.Match{Kind: lookup.None}, err
		}
		last = s.reader
		closer := match.Kind == lookup.Characters && len(match.Differing) < len(best.Differing)
		if i == 0 || match.Kind.Compare(best.Kind) > 0 || closer {
			best = match
		}
		if best.Kind == lookup.Characters && len(best.Differing) == 0 {
			break
		}
	}
	return best, nil
}

// search looks for one stray font. After an error, each of its steps finds nothing.
type search struct {
	index  *lookup.Index
	tables font.Tables

	reader     *fingerprint.Reader
	characters font.CharacterMap
	sheets     map[int]candidate // by their parts' numbers

	indexErr, fontErr error
}

// candidate is a catalogued print.
type candidate struct {
	sheet
	fingerprint.Print
}

func (s *search) ok() bool { return s.indexErr == nil && s.fontErr == nil }

func (s *search) run(ctx context.Context, last *fingerprint.Reader) lookup.Match {
	s.open(last)
	match := s.byCharacters(ctx, s.tables.UnitsPerEm())
	// Scaling down undoes a web kit's scaling up. What was scaled down has lost its detail.
	for _, em := range s.index.Ems {
		if match.Kind == lookup.None && em < s.tables.UnitsPerEm() {
			match = s.byCharacters(ctx, em)
		}
	}
	if match.Kind == lookup.None {
		match = s.byLikeness(ctx)
	}
	if s.fontErr != nil {
		return lookup.Match{Kind: lookup.None, Unread: s.fontErr.Error()}
	}
	return match
}

func (s *search) open(last *fingerprint.Reader) {
	s.characters, s.fontErr = s.tables.CharacterMap()
	if s.ok() && s.characters.IsFallback(s.tables.GlyphCount()) {
		s.fontErr = fingerprint.ErrFallback
	}
	s.reader = readerFor(s.tables, last)
}

func (s *search) byCharacters(ctx context.Context, unitsPerEm int) lookup.Match {
	if !s.ok() {
		return lookup.Match{Kind: lookup.None}
	}
	s.reader.ScaleTo(unitsPerEm)
	probes := s.probes(ctx)
	first := min(len(probes), firstProbes)
	votes := map[int]int{}
	s.vote(votes, probes[:first])
	best, shipments := s.closest(ctx, votes)
	if !best.isNear() && first < len(probes) {
		s.vote(votes, probes[first:])
		best, shipments = s.closest(ctx, votes)
	}
	match := lookup.MatchOf(best.kind(), s.ownKindFirst(shipments))
	if match.Kind != lookup.Characters {
		return match
	}
	match.Differing = best.differing
	match.Shared = best.shared
	match.Lacking = best.lacking
	match.Extra = best.extra
	return match
}

// probes returns the keys of some different curved outlines. It takes turns among ASCII,
// the private use area and the rest, since a patched font has foreign glyphs in one of them.
func (s *search) probes(ctx context.Context) (keys []lookup.Key) {
	var groups [3][]uint16
	for code, glyph := range s.characters.All() {
		switch {
		case code <= unicode.MaxASCII:
			groups[0] = append(groups[0], glyph)
		case unicode.Is(unicode.Co, code):
			groups[2] = append(groups[2], glyph)
		default:
			groups[1] = append(groups[1], glyph)
		}
	}
	// A prime above any group's size visits all of it, and spreads the first visits widely.
	const stride = 2_654_435_761
	var visited [len(groups)]int
	for found := true; found && len(keys) < mostProbes; {
		found = false
		for g, group := range groups {
			for visited[g] < len(group) && s.ok() && ctx.Err() == nil {
				var glyph fingerprint.Glyph
				visited[g]++
				glyph, s.fontErr = s.reader.Glyph(group[int64(visited[g])*stride%int64(len(group))])
				if key := lookup.Key(glyph.Outline); glyph.Curved && !slices.Contains(keys, key) {
					keys = append(keys, key)
					found = true
					break
				}
			}
		}
	}
	return keys
}

// vote counts for each part how many of the keys it is filed under.
func (s *search) vote(votes map[int]int, keys []lookup.Key) {
	for _, key := range keys {
		if !s.ok() {
			return
		}
		var numbers []int
		numbers, s.indexErr = s.index.Find(key)
		for _, number := range numbers {
			votes[number]++
		}
	}
}

// candidates reads the prints that have at least half as many votes as any. A sibling
// style that shares a sign or two is thus never fetched.
func (s *search) candidates(votes map[int]int, fewest int) (all []candidate) {
	for _, count := range votes {
		fewest = max(fewest, (count+1)/2)
	}
	for _, number := range slices.Sorted(maps.Keys(votes)) {
		if votes[number] < fewest || !s.ok() {
			continue
		}
		if _, read := s.sheets[number]; !read {
			s.sheets[number], s.indexErr = readCandidate(s.index, number)
		}
		all = append(all, s.sheets[number])
	}
	return all
}

func readCandidate(index *lookup.Index, number int) (c candidate, err error) {
	encoded, err := lookup.ReadPart(index, number, &c.sheet)
	if err != nil || len(c.Shipments) == 0 { // another kind of part can have the same key
		return candidate{}, err
	}
	c.Print, err = decodePrint(encoded)
	return c, err
}

// closest returns the best agreement, and the shipments of every print that reaches it.
func (s *search) closest(ctx context.Context, votes map[int]int) (best agreement, shipments []lookup.Shipment) {
	candidates := s.candidates(votes, 1)
	if len(candidates) == 0 || !s.ok() {
		return best, nil
	}
	stray := s.print(ctx, candidates)
	for _, c := range candidates {
		a := agreementOf(stray, c.Print)
		if a.kind() == lookup.None || a.compareTo(best) < 0 {
			continue
		}
		if a.compareTo(best) > 0 {
			shipments = nil
		}
		best = a // of those that tie, the last comes from the latest release
		shipments = append(shipments, c.Shipments...)
	}
	return best, shipments
}

// print draws the stray font, unless it has the very tables that a candidate was drawn from.
// A whole CJK font takes twenty times as long to draw as to hash.
func (s *search) print(ctx context.Context, candidates []candidate) (p fingerprint.Print) {
	source := sourceOf(s.tables)
	for _, c := range candidates {
		if slices.Contains(c.Sources, source) {
			return c.Print
		}
	}
	p, s.fontErr = s.reader.Print(ctx, s.characters)
	return p
}

// ownKindFirst lets a static stray take a static font's name, where an instance of a
// variable one fits as well, and the other way round.
func (s *search) ownKindFirst(shipments []lookup.Shipment) []lookup.Shipment {
	var own, other []lookup.Shipment
	for _, shipment := range shipments {
		if shipment.Variable == s.tables.IsVariable() {
			own = append(own, shipment)
		} else {
			other = append(other, shipment)
		}
	}
	return append(own, other...)
}

func (s *search) byLikeness(ctx context.Context) lookup.Match {
	if !s.ok() {
		return lookup.Match{Kind: lookup.None}
	}
	var stray fingerprint.Print
	s.reader.ScaleTo(s.tables.UnitsPerEm())
	stray, s.fontErr = s.reader.Print(ctx, s.characters.UpTo(unicode.MaxASCII))
	if len(stray.Proportions) < fewestAlike || stray.UnitsPerEm == 0 {
		return lookup.Match{Kind: lookup.None}
	}
	votes := map[int]int{}
	for i := range likenessProbes {
		letter := stray.Proportions[i*len(stray.Proportions)/likenessProbes]
		s.vote(votes, cellKeys(letter, stray.UnitsPerEm, 0))
	}
	var best likeness
	var shipments []lookup.Shipment
	for _, c := range s.candidates(votes, likenessProbes/4) {
		l := likenessOf(stray, c.Print)
		if !l.holds() || best.closerThan(l) {
			continue
		}
		if l.closerThan(best) {
			shipments = nil
		}
		best = l
		shipments = append(shipments, c.Shipments...)
	}
	return lookup.MatchOf(lookup.Likeness, s.ownKindFirst(shipments))
}
