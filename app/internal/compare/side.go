package compare

import (
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// maxKept is how many bytes of a release's fonts stay in memory from being listed to being
// compared. The others are read and unpacked again.
const maxKept = 64 << 20

// side is what one of the two paths holds.
type side struct {
	isRelease  bool
	fonts      []*entry
	others     []*file // with the fonts that can't be read
	unsearched []string
	troubles   []Trouble
}

// file is a file that has been read once.
type file struct {
	source.Input
	sum          [sha256.Size]byte
	webBlocks    digest // of a web font's metadata and private data
	unpackedSize int64
	members      int
	kept         *font.File // or nil
	damage       error      // why a file that should be a font is none
}

// entry is a font in a file.
type entry struct {
	Font
	file       *file
	curves     string // the tag of its outlines
	glyphs     int
	characters font.Set
}

// member is a font whose tables are in memory.
type member struct {
	Font
	tables     font.Tables
	characters font.CharacterMap // empty if they can't be read
}

func memberOf(file *font.File, f Font) member {
	m := member{Font: f, tables: file.Font(f.Member).Tables}
	m.characters, _ = m.tables.CharacterMap() // matchEncoded reports the error
	return m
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
	opened, err := f.read()
	if err != nil {
		return nil, err
	}
	f.kept = opened
	return &side{fonts: f.entries(opened)}, nil
}

// Read returns the font's file again, unless it has changed since it was compared.
func (f Font) Read(ctx context.Context) ([]byte, error) {
	inputs := source.Search{Whole: true}.Find(ctx, []string{f.Path}).Inputs
	if len(inputs) != 1 || inputs[0].Err != nil {
		return nil, errors.New("the file is gone since it was compared")
	}
	data, err := source.Read(inputs[0].FS, inputs[0].Name, sfnt.MaxFileSize)
	if err == nil && sha256.Sum256(data) != f.Sum {
		return nil, errors.New("the file has changed since it was compared")
	}
	return data, err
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
		if passed.Why == source.InnerArchive {
			s.unsearched = append(s.unsearched, filepath.ToSlash(passed.Relative))
		}
	}
	inputs := slices.Concat(tree.Inputs, contentOf(tree))
	type result struct {
		file    *file
		entries []*entry
		err     error
	}
	var kept atomic.Int64
	batch.InOrder(len(inputs), 1, func(w *batch.Worker, i int) (r result) {
		r.file = &file{Input: inputs[i]}
		switch {
		case ctx.Err() != nil:
		case i < len(tree.Inputs):
			r.entries, r.err = r.file.describe(ctx, w, &kept)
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
		return in.IsList() || isLabel(in) || standIns[in.Path]
	})
}

// isLabel goes by a file's content as well as its name.
func isLabel(in source.Input) bool {
	if !source.HasExtension(in.Name, source.LabelExtension) {
		return false
	}
	in.Label = in.Name
	labels, err := in.Labels()
	return err == nil && len(labels) > 0
}

// describe reads a release's font. One that is damaged, or packed in a way that can't
// be read, gives no entries and is compared by its bytes.
func (f *file) describe(ctx context.Context, w *batch.Worker, kept *atomic.Int64) ([]*entry, error) {
	if f.Err != nil {
		return nil, f.Err
	}
	need, err := f.memoryToRead()
	if err != nil {
		return nil, err
	}
	w.Need(need)
	opened, err := f.read()
	if err != nil {
		f.damage = err
		return nil, f.hash(ctx)
	}
	if kept.Add(f.unpackedSize) <= maxKept {
		f.kept = opened
	}
	return f.entries(opened), nil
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

func (f *file) read() (*font.File, error) {
	if f.Err != nil {
		return nil, f.Err
	}
	data, err := source.Read(f.FS, f.Name, sfnt.MaxFileSize)
	if err != nil {
		return nil, err
	}
	f.sum = sha256.Sum256(data)
	opened, err := font.Open(data)
	if err != nil {
		return nil, err
	}
	metadata, private := font.WebBlocks(data, opened.Format)
	f.webBlocks = digestOf(metadata).and(digestOf(private))
	f.unpackedSize = int64(len(opened.Bytes()))
	f.members = opened.Count()
	return opened, nil
}

// font returns the font that was described.
func (f *file) font() (*font.File, error) {
	if f.kept != nil {
		return f.kept, nil
	}
	again := file{Input: f.Input}
	opened, err := again.read()
	if err == nil && again.sum != f.sum {
		return nil, errors.New("the file changed while it was being compared")
	}
	return opened, err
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

func (f *file) entries(opened *font.File) (entries []*entry) {
	for i := range opened.Count() {
		m := opened.Font(i)
		// Comparing the glyphs reports a damaged cmap or fvar.
		characters, _ := m.CharacterMap()
		space, _ := m.DesignSpace()
		e := &entry{file: f, curves: m.OutlineTable(), glyphs: m.GlyphCount(), characters: characters.Set()}
		e.Font = Font{
			Info: m.Info, Path: f.Path, Place: f.Place(), Sum: f.sum, Member: i, Format: formatOf(opened.Format, e.curves),
			Number: m.Version(), Classes: m.Classes(), UnitsPerEm: m.UnitsPerEm(),
			Space: space, Characters: e.characters.Len(),
		}
		entries = append(entries, e)
	}
	return entries
}

func formatOf(packing sfnt.Format, curves string) Format {
	switch packing {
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
