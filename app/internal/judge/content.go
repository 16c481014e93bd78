package judge

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font/woff2"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/sfnt"
)

// Content is a file that has been read. A font is in memory; anything else may be
// far too large for that, and is read again as it is needed.
type Content struct {
	Info    fs.FileInfo
	Data    []byte // nil unless the whole file was read
	Font    *sfnt.Font
	NotFont error // why Font is nil

	in    source.Input
	start []byte // the file's first bytes, unless it is only ever streamed

	rejected bool // see rejectWOFF2
}

// Load reads a file once. copies is how many times its unpacked size the work
// will hold.
func Load(w *batch.Worker, in source.Input, copies int64) (*Content, error) {
	return load(w, in, copies, nil)
}

// mayBeFont is false for a file that is only ever streamed.
func mayBeFont(in source.Input) bool { return !in.Plain || source.HasFontName(in.Name) }

func load(w *batch.Worker, in source.Input, copies int64, limit *allowance) (*Content, error) {
	// A small file is read whole at once, which is cheaper than a look first.
	const small = 1 << 20
	if err := cmp.Or(in.Err, limit.err()); err != nil {
		return nil, err
	}
	file, err := in.FS.Open(in.Name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	c := Unread(in)
	c.Info, err = file.Stat()
	if err != nil || !mayBeFont(in) {
		return c, err
	}
	size := c.Info.Size()
	if size > small {
		c.start, err = source.ReadStart(in.FS, in.Name, DirectoryLook)
		if err != nil {
			return nil, err
		}
		_, c.NotFont = sfnt.Parse(c.start)
		if errors.Is(c.NotFont, sfnt.ErrNotFont) {
			return c, nil
		}
	}
	c.NotFont = source.CheckSize(size, sfnt.MaxFileSize)
	if c.NotFont != nil {
		return c, nil
	}
	c.Data = w.Reserve(size, (size+fontMemory(c.start))*copies)
	if err := source.Fill(file, c.Data); err != nil {
		return nil, err
	}
	c.start = c.Data
	if err := limit.spend(in, size, fontCost(c.Data)); err != nil {
		return nil, err
	}
	w.Need((size + fontMemory(c.Data)) * copies)
	c.parse()
	return c, nil
}

func (c *Content) parse() {
	c.Font, c.NotFont = sfnt.Parse(c.Data)
	if c.Font != nil && c.Font.Format() == sfnt.WOFF2 {
		c.rejectWOFF2(woff2.Check(c.Font))
	}
}

// rejectWOFF2 takes a WOFF2 for no font if there is an error, though it is all there.
func (c *Content) rejectWOFF2(err error) {
	if err != nil {
		c.Font = nil
		c.NotFont = err
		c.rejected = true
	}
}

// HasC2PA reports whether the file is a font, any of whose members has a C2PA table.
func (c *Content) HasC2PA() bool {
	if c.Font == nil {
		return false
	}
	return slices.ContainsFunc(c.Font.Members(), func(m sfnt.Member) bool {
		return slices.ContainsFunc(m.Tables, func(t sfnt.Table) bool { return t.Tag == "C2PA" })
	})
}

// IsEOT reports whether the file is an Embedded OpenType file. Where no font can
// be read from it, its header or its name decides.
func (c *Content) IsEOT() bool {
	if c.Font != nil {
		return c.Font.Format() == sfnt.EOT
	}
	return c.hasEOTHeader() || source.HasExtension(c.in.Name, ".eot")
}

// hasEOTHeader looks for the magic number, and for the second half of the version,
// which is 1 or 2.
func (c *Content) hasEOTHeader() bool {
	const majorVersionAt, magicAt = 10, 34
	if len(c.start) < magicAt+2 || string(c.start[magicAt:magicAt+2]) != "LP" {
		return false
	}
	major := binary.LittleEndian.Uint16(c.start[majorVersionAt:])
	return major == 1 || major == 2
}

// Stream hands the file's bytes to read.
func (c *Content) Stream(read func(io.Reader) error) error {
	if c.Data != nil || c.in.FS == nil {
		return read(bytes.NewReader(c.Data))
	}
	file, err := c.in.FS.Open(c.in.Name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return read(file)
}

// SHA256 returns the file's hash in hexadecimal.
func (c *Content) SHA256() (string, error) {
	h := sha256.New()
	err := c.Stream(func(r io.Reader) error {
		_, err := io.Copy(h, r)
		return err
	})
	return hex.EncodeToString(h.Sum(nil)), err
}

// VerifyLabels judges the content by labels, as a file with the given name. The
// error is that of reading it.
func (c *Content) VerifyLabels(labels []*label.Label, name string, options dsig.VerifyOptions) (report *dsig.Report, err error) {
	err = c.Stream(func(r io.Reader) (err error) {
		report, err = label.Verify(labels, name, r, options)
		return err
	})
	return report, err
}

// Unread returns the content of a file that is only ever streamed.
func Unread(in source.Input) *Content { return &Content{in: in, NotFont: sfnt.ErrNotFont} }
