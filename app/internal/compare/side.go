package compare

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/woff2"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// side is what one of the two paths holds.
type side struct {
	isRelease bool
	fonts     []*entry
	others    []*file // with the fonts that can't be read
	troubles  []Trouble
}

// file is a file that has been read once. Of a release's files, no bytes are kept.
type file struct {
	source.Input
	sum          [sha256.Size]byte
	unpackedSize int64
	members      int
	kept         *sfnt.Font // of a font that was named by itself
	damage       error      // why a file that should be a font is none
}

func (f *file) place() string { return filepath.ToSlash(f.Relative) }

// entry is a font in a file.
type entry struct {
	Font
	file   *file
	curves string // see curvesOf
	glyphs int
}

// member is a font whose tables are in memory.
type member struct {
	Font
	file   *sfnt.Font
	tables face.Tables
}

func memberOf(file *sfnt.Font, font Font) member {
	return member{font, file, face.TablesOf(file, font.Member)}
}

func readSide(ctx context.Context, path string) (*side, error) {
	found := source.Search{Whole: true}.Find(ctx, []string{path})
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case found.Tree() != nil:
		return readRelease(ctx, found.Tree())
	case len(found.Inputs) != 1:
		return nil, errors.New("a folder inside a zip can't be compared by itself; name the zip")
	}
	f := &file{Input: found.Inputs[0]}
	packed, font, err := f.read()
	if err != nil {
		return nil, err
	}
	f.kept = font
	return &side{fonts: f.entries(packed, font)}, nil
}

func readRelease(ctx context.Context, tree *source.Tree) (*side, error) {
	if tree.Err != nil {
		return nil, tree.Err
	}
	s := &side{isRelease: true}
	for _, passed := range tree.Passed {
		if passed.StandsIn {
			s.troubles = append(s.troubles, Trouble{passed.Path, "it is " + passed.What})
		}
	}
	inputs := slices.Concat(tree.Inputs, contentOf(tree))
	type result struct {
		file    *file
		entries []*entry
		err     error
	}
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) (r result) {
		r.file = &file{Input: inputs[i]}
		switch {
		case ctx.Err() != nil:
		case i < len(tree.Inputs):
			r.entries, r.err = r.file.describe(ctx, w)
		default:
			r.err = r.file.hash(ctx)
		}
		return r
	}, func(r result) {
		switch {
		case r.err != nil:
			s.troubles = append(s.troubles, Trouble{r.file.Path, r.err.Error()})
		case len(r.entries) > 0:
			s.fonts = append(s.fonts, r.entries...)
		default:
			s.others = append(s.others, r.file)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s, tree.Check()
}

// contentOf returns a release's other files, without its labels and the lists that
// those sign, which are signatures. What only stands in for a file is left out too.
func contentOf(tree *source.Tree) []source.Input {
	standIns := map[string]bool{}
	for _, passed := range tree.Passed {
		standIns[passed.Path] = passed.StandsIn
	}
	return slices.DeleteFunc(slices.Clone(tree.Others), func(in source.Input) bool {
		return in.IsList() || source.HasExtension(in.Name, source.LabelExtension) || standIns[in.Path]
	})
}

// describe reads a release's font. One that is damaged, or packed in a way that can't
// be read, gives no entries and is compared by its bytes.
func (f *file) describe(ctx context.Context, w *batch.Worker) ([]*entry, error) {
	if f.Err != nil {
		return nil, f.Err
	}
	need, err := f.memoryToRead()
	if err != nil {
		return nil, err
	}
	w.Need(need)
	packed, font, err := f.read()
	if err != nil {
		f.damage = err
		return nil, f.hash(ctx)
	}
	return f.entries(packed, font), nil
}

func (f *file) memoryToRead() (int64, error) {
	info, err := fs.Stat(f.FS, f.Name)
	if err != nil {
		return 0, err
	}
	start, err := source.ReadStart(f.FS, f.Name, judge.DirectoryLook)
	if err != nil {
		return 0, err
	}
	return info.Size() + 3*judge.UnpackedSize(start), nil // a WOFF2 is decompressed, restored and assembled
}

// read returns the font as it is in the file, and as its tables can be read.
func (f *file) read() (packed, font *sfnt.Font, err error) {
	if f.Err != nil {
		return nil, nil, f.Err
	}
	data, err := source.Read(f.FS, f.Name, sfnt.MaxFileSize)
	if err != nil {
		return nil, nil, err
	}
	f.sum = sha256.Sum256(data)
	packed, err = sfnt.Parse(data)
	if err != nil {
		return nil, nil, err
	}
	font = packed
	if packed.Format() == sfnt.WOFF2 {
		font, err = woff2.Unpack(packed)
	} else if packed.Damage() != nil {
		err = fmt.Errorf("the font is damaged: %w", packed.Damage())
	}
	if err != nil {
		return nil, nil, err
	}
	f.unpackedSize = int64(len(font.Unpacked()))
	f.members = len(font.Members())
	return packed, font, nil
}

// font returns the font that was described.
func (f *file) font() (*sfnt.Font, error) {
	if f.kept != nil {
		return f.kept, nil
	}
	again := file{Input: f.Input}
	_, font, err := again.read()
	if err == nil && again.sum != f.sum {
		return nil, errors.New("the file changed while it was being compared")
	}
	return font, err
}

func (f *file) hash(ctx context.Context) error {
	const piece = 8 << 20 // between two looks at ctx
	opened, err := f.FS.Open(f.Name)
	if err != nil {
		return err
	}
	defer func() { _ = opened.Close() }()
	hash := sha256.New()
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(hash, opened, piece)
	}
	hash.Sum(f.sum[:0])
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (f *file) entries(packed, font *sfnt.Font) (entries []*entry) {
	for i := range font.Members() {
		tables := face.TablesOf(font, i)
		e := &entry{file: f, curves: curvesOf(tables), glyphs: tables.GlyphCount()}
		e.Font = Font{Info: font.Info(i), Path: f.Path, Place: f.place(), Member: i, Format: formatOf(packed, e.curves)}
		e.Number = face.VersionOf(e.Info, tables)
		e.Axes, _ = readAxes(tables) // checkComparable reports a damaged fvar
		entries = append(entries, e)
	}
	return entries
}

func formatOf(packed *sfnt.Font, curves string) Format {
	switch packed.Format() {
	case sfnt.Collection:
		return Collection
	case sfnt.WOFF:
		return WOFF
	case sfnt.WOFF2:
		return WOFF2
	case sfnt.EOT:
		return EOT
	}
	if curves == "CFF " || curves == "CFF2" {
		return OTF
	}
	return TTF
}
