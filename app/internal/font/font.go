// Package font is the one model of a font. Open reads a file in any packing, and
// each Font in it answers for its names, style, version, axes, characters and metrics.
//
// It reads no outlines and does not link go-text, so that the check page's first
// program stays small. Packages outline and fingerprint, below it, do.
package font

import (
	"fmt"

	"github.com/fontseal/fontseal/app/internal/font/woff2"
	"github.com/fontseal/fontseal/sfnt"
)

// File is a font file whose tables can be read. It is safe for concurrent use.
type File struct {
	Format sfnt.Format // how it was packed

	unpacked *sfnt.Font
}

// Open reads a font file in any format that sfnt.Parse knows. It refuses one that
// has lost data, but not one that a repair would mend.
func Open(data []byte) (*File, error) {
	packed, err := sfnt.Parse(data)
	if err != nil {
		return nil, err
	}
	if err := packed.Damage(); err != nil {
		return nil, fmt.Errorf("the font is damaged: %w", err)
	}
	return Unpack(packed)
}

// Unpack opens a file that is parsed already, with whatever tables it still has.
// Only a WOFF2 can fail, by being damaged or too large.
func Unpack(packed *sfnt.Font) (*File, error) {
	if packed.Format() != sfnt.WOFF2 {
		return &File{packed.Format(), packed}, nil
	}
	unpacked, err := woff2.Unpack(packed)
	if err != nil {
		return nil, err
	}
	return &File{sfnt.WOFF2, unpacked}, nil
}

// Bytes returns the unpacked font or collection, which the caller must not change.
func (f *File) Bytes() []byte { return f.unpacked.Unpacked() }

// Count is the number of fonts. Only a collection has more than one.
func (f *File) Count() int { return len(f.unpacked.Members()) }

// Font returns a member, counted from 0.
func (f *File) Font(member int) Font {
	tables := Tables{}
	for _, t := range f.unpacked.Members()[member].Tables {
		tables[t.Tag] = f.unpacked.Data(t)
	}
	return Font{tables, f.Info(member)}
}

// Info is Font(member).Info, without the cost of listing the tables.
func (f *File) Info(member int) sfnt.Info { return f.unpacked.Info(member) }

// Font is one font of a file. Most questions are methods of Tables.
type Font struct {
	Tables
	Info sfnt.Info // family, style, maker and embedding, as the font states them
}

// Style returns what is the same for all the files of this style.
func (f Font) Style() Style { return StyleOf(f.Info) }
