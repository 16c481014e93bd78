package catalogue

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

const (
	// maxMembers is several times what the largest real collections have.
	maxMembers = 1024
	// maxInstances bounds the places at which one variable font is fingerprinted.
	maxInstances = 128
)

// Survey makes a release's record from its files. It is safe for concurrent use.
type Survey struct {
	mu    sync.Mutex
	files []surveyedFile

	// drawn spares drawing a WOFF after its TTF. The key is Font.Source.
	drawn map[string]func() drawing
}

type surveyedFile struct {
	File
	prints [][][]byte // by font, and then by instance
}

// drawing has a font's encoded prints, as far as they could be taken.
type drawing struct {
	prints [][]byte
	err    error
}

// AddFile adds a file that holds no font.
func (s *Survey) AddFile(path, hash string) {
	s.add(surveyedFile{File: File{Path: path, SHA256: hash}})
}

func (s *Survey) add(file surveyedFile) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.files = append(s.files, file)
}

// Progress is told what share of some work is done.
type Progress func(share float64)

// AddFonts adds a font file. It is added even after an error, which says why some of its
// outlines are not.
func (s *Survey) AddFonts(ctx context.Context, path, hash string, fonts *font.File, progress Progress) (err error) {
	file := surveyedFile{File: File{Path: path, SHA256: hash}}
	members := min(fonts.Count(), maxMembers)
	if members < fonts.Count() {
		err = fmt.Errorf("only the first %d of its fonts are recorded", maxMembers)
	}
	var last *fingerprint.Reader
	for i := 0; i < members && ctx.Err() == nil; i++ {
		member := fonts.Font(i)
		space, spaceErr := member.DesignSpace()
		places := fingerprint.Places(space)
		places = places[:min(len(places), maxInstances)]
		draw := func() drawing {
			last = readerFor(member.Tables, last)
			step := func(share float64) { progress((float64(i) + share) / float64(members)) }
			return drawPlaces(ctx, last, member.Tables, places, step)
		}
		described := describe(member, fonts)
		drawn := s.once(described.Source, draw)()
		err = cmp.Or(err, spaceErr, drawn.err)
		for _, place := range places[:len(drawn.prints)] {
			described.Instances = append(described.Instances, Instance{Style: styleAt(place, space, member.Info.Style)})
		}
		file.Fonts = append(file.Fonts, described)
		file.prints = append(file.prints, drawn.prints)
	}
	s.add(file)
	return err
}

// describe returns all that is recorded of a font but its instances.
func describe(member font.Font, file *font.File) Font {
	return Font{
		Family:      member.Info.Family,
		Style:       member.Info.Style,
		Version:     member.Version(),
		Build:       member.Build(file.Format),
		Embedding:   member.Info.Embedding,
		UnitsPerEm:  member.UnitsPerEm(),
		LineSpacing: member.LineSpacing(),
		Source:      sourceOf(member.Tables),
	}
}

// styleAt names a place that the designer may not have named.
func styleAt(place font.Instance, space font.DesignSpace, defaultStyle string) string {
	switch {
	case place.Name != "":
		return place.Name
	case slices.Equal(place.Location, space.Default()):
		return defaultStyle
	}
	return fmt.Sprintf("%s at weight %g", defaultStyle, place.Location[space.Axis("wght")])
}

// sourceOf returns a font's Font.Source, which is the same for a TTF and its WOFF2.
func sourceOf(tables font.Tables) string {
	hash := sha256.New()
	tables.HashOutlines(hash)
	_, _ = fmt.Fprintln(hash, tables.UnitsPerEm(), tables.HasCubicGlyf())
	for _, tag := range []string{"cmap", "maxp", "hhea", "hmtx", "fvar", "HVAR"} {
		_, _ = fmt.Fprintln(hash, len(tables[tag]))
		hash.Write(tables[tag])
	}
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}

// once returns a function that draws, unless a font with the same source has been drawn.
func (s *Survey) once(source string, draw func() drawing) func() drawing {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.drawn == nil {
		s.drawn = map[string]func() drawing{}
	}
	if s.drawn[source] == nil {
		s.drawn[source] = sync.OnceValue(draw)
	}
	return s.drawn[source]
}

// readerFor keeps the last member's reader where it can. The members of a CJK collection
// share 65,000 glyphs, and differ in their character maps.
func readerFor(tables font.Tables, last *fingerprint.Reader) *fingerprint.Reader {
	if last == nil || tables.IsVariable() || !tables.HasOutlinesOf(last.Tables) {
		return fingerprint.NewReader(tables)
	}
	return last
}

func drawPlaces(
	ctx context.Context, reader *fingerprint.Reader, member font.Tables, places []font.Instance, progress Progress,
) (d drawing) {
	characters, err := member.CharacterMap()
	if err != nil {
		return drawing{err: err}
	}
	if member.UnitsPerEm() == 0 {
		return drawing{err: errors.New("it does not state the size of its em")}
	}
	for i, place := range places {
		if i > 0 {
			d.err = reader.MoveTo(place.Location)
		}
		if d.err != nil {
			return d
		}
		taken, err := reader.Print(ctx, characters)
		if err != nil {
			return drawing{d.prints, err}
		}
		d.prints = append(d.prints, encodePrint(taken))
		progress(float64(i+1) / float64(len(places)))
	}
	return d
}

// Release returns the record, without a name or a date. It is the same whatever the
// order in which the files were added.
func (s *Survey) Release() *Release {
	slices.SortFunc(s.files, func(a, b surveyedFile) int { return cmp.Compare(a.Path, b.Path) })
	release := new(Release)
	places := map[string]int{}
	for _, file := range s.files {
		for i, prints := range file.prints {
			for j, encoded := range prints {
				if _, known := places[string(encoded)]; !known {
					places[string(encoded)] = len(release.prints)
					release.prints = append(release.prints, encoded)
				}
				file.Fonts[i].Instances[j].Print = places[string(encoded)]
			}
		}
		release.Files = append(release.Files, file.File)
	}
	return release
}
