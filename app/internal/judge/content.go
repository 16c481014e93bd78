package judge

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"

	"github.com/fontseal/fontseal/app/internal/batch"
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

	in source.Input
}

// Load reads a file once. copies is how many times its size the work will hold.
func Load(w *batch.Worker, in source.Input, copies int64) (*Content, error) {
	// A small file is read whole at once, which is cheaper than a look first.
	const small, look = 1 << 20, 1024
	if in.Err != nil {
		return nil, in.Err
	}
	file, err := in.FS.Open(in.Name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	c := &Content{in: in}
	if c.Info, err = file.Stat(); err != nil {
		return nil, err
	}
	size := c.Info.Size()
	if size > small {
		start := make([]byte, look)
		_ = c.Stream(func(r io.Reader) error { _, err := io.ReadFull(r, start); return err }) // a failure shows again below
		if _, err := sfnt.Parse(start); errors.Is(err, sfnt.ErrNotFont) {
			c.NotFont = err
			return c, nil
		}
	}
	if c.NotFont = source.CheckSize(size, sfnt.MaxFileSize); c.NotFont != nil {
		return c, nil
	}
	if source.HasExtension(in.Path, ".woff") {
		copies *= 4 // what a real one unpacks to, with room to spare
	}
	c.Data = w.Reserve(size, size*copies)
	if err := source.Fill(file, c.Data); err != nil {
		return nil, err
	}
	c.Font, c.NotFont = sfnt.Parse(c.Data)
	return c, nil
}

// Stream hands the file's bytes to read.
func (c *Content) Stream(read func(io.Reader) error) error {
	if c.Data != nil {
		return read(bytes.NewReader(c.Data))
	}
	file, err := c.in.FS.Open(c.in.Name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return read(file)
}

// SHA256 returns the file's hash in hexadecimal, or "" if it can't be read.
func (c *Content) SHA256() string {
	h := sha256.New()
	if c.Stream(func(r io.Reader) error { _, err := io.Copy(h, r); return err }) != nil {
		return ""
	}
	return hex.EncodeToString(h.Sum(nil))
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
