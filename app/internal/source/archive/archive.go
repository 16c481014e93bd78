// Package archive reads a zip as an fs.FS, and writes it again with some
// entries changed. Most callers need [Open], then [Zip.Check] or [Zip.Rewrite].
// A [Writer] makes a new zip, and [CheckFiles] says beforehand whether it can.
//
// A zip describes each file twice, in a directory at its end and in a header
// before the data, and programs differ in which they believe. A verdict on what
// we read must hold for what any of them unpacks, so every byte has to be
// accounted for and the two descriptions have to agree. archive/zip checks
// neither, and can't copy an entry's headers as they are.
package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
)

const (
	// MaxEntries limits a zip's files and folders. The largest families have a
	// few thousand.
	MaxEntries = 100_000
	// MaxUnpacked limits the bytes in all of a zip's files, and so the time that
	// a small, hostile zip can take. It also keeps every size within 32 bits.
	MaxUnpacked = 4_000_000_000
	// MaxName limits the bytes in a path. No system unpacks a longer one.
	MaxName = 4096
	// MaxDepth limits the folders above a file. A path is as long as it is deep, so
	// the paths on the way to a file cost the square of this.
	MaxDepth = 100
	// MaxDirectory limits the bytes in a zip's directory, which stays in memory,
	// and in the paths of its files and folders, implied ones too.
	MaxDirectory = 64 << 20
)

// ErrNotZip is Open's error for a file that neither starts nor ends like a zip.
var ErrNotZip = errors.New("it is not a zip")

// A Zip is an fs.FS with ReadDir and Stat. Its names are in UTF-8, in the accent
// form that the zip has. It is safe for concurrent use.
type Zip struct {
	source  io.ReaderAt
	entries []*record // in the directory's order
	stored  []*record // in the file's order
	end     ending
	page    *CodePage // nil if none is known
	tree    *tree
}

// Sniff reports whether a file's first four bytes are a zip's.
func Sniff(start []byte) bool {
	return slices.ContainsFunc([]string{localMark, endMark, descriptorMark, unsplitMark}, func(mark string) bool {
		return bytes.HasPrefix(start, []byte(mark))
	})
}

// Open reads a zip's directory and headers. It refuses, with the cause, a zip
// that is damaged, is past a limit, or might unpack to other files than it lists.
// The files' data is checked as it is read.
//
// Names that are in a code page have their bytes spelt out, as in "Caf%82".
func Open(r io.ReaderAt, size int64) (*Zip, error) { return OpenIn(nil, r, size) }

// OpenIn is Open for a zip whose code page is known.
func OpenIn(page *CodePage, r io.ReaderAt, size int64) (*Zip, error) {
	z := &Zip{source: r, page: page}
	for _, step := range []func() error{
		func() error { return z.readEnding(size) },
		func() error { return z.checkDisguises(size) },
		z.readDirectory,
		z.nameEntries,
		z.checkPlainNames,
		z.checkEntries,
		z.checkLayout,
		z.plantTree,
		z.checkSwappedNames,
		z.checkFolders,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return z, nil
}

// Unpacked returns the bytes in all the zip's files. Reading gives no more.
func (z *Zip) Unpacked() int64 {
	var total int64
	for _, r := range z.entries {
		total += r.size
	}
	return total
}

func (z *Zip) plantTree() (err error) {
	z.tree, err = plant(z.entries)
	return err
}

// Check reads every entry that has not yet been read to its end, and returns
// the first fault. Call it before vouching for a zip as a whole: the data of a
// file that nobody looks at can hide an entry that some programs would unpack.
func (z *Zip) Check() error {
	for _, r := range z.stored {
		if err := z.check(r); err != nil {
			return err
		}
	}
	return nil
}

// checkFolders reads the data of folders, which is nothing or packs to nothing.
func (z *Zip) checkFolders() error {
	for _, r := range z.stored {
		if r.mode.IsDir() && r.packed > 0 {
			if err := z.check(r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (z *Zip) check(r *record) error {
	if r.sound.Load() {
		return nil
	}
	data := z.unpack(r)
	defer data.release()
	if _, err := io.Copy(io.Discard, data); err != nil {
		return fmt.Errorf("%s: %w", quote(r.name), err)
	}
	return nil
}

// bytesAt reads a part of the zip whose bounds the caller has checked.
func (z *Zip) bytesAt(offset, length int64) ([]byte, error) {
	data := make([]byte, length)
	if n, err := z.source.ReadAt(data, offset); n < len(data) {
		if errors.Is(err, io.EOF) {
			err = errCutOff
		}
		return nil, err
	}
	return data, nil
}

var _ interface {
	fs.ReadDirFS
	fs.StatFS
} = (*Zip)(nil)
