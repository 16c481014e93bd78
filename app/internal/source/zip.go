package source

import (
	"errors"
	"io"
	"io/fs"
	"sync"

	"github.com/fontseal/fontseal/app/internal/source/archive"
)

// zipFS is the files in a zip. It keeps the zip open only while one of them is in
// use, since Windows won't replace an open file, and reads its directory again
// when the zip has changed.
type zipFS struct {
	zip Input

	mu    sync.Mutex
	users int
	file  fs.File
	read  Version // of the zip that files describes
	files *archive.Zip
}

// IsZip reports whether an input's file starts as a zip does. One with a font's
// name is left to be reported as no font.
func (in Input) IsZip() bool {
	if in.Err != nil || HasFontName(in.Name) {
		return false
	}
	start, _ := ReadStart(in.FS, in.Name, 4)
	return archive.Sniff(start)
}

// Guess returns the names in Files that a zip holds in a code page, and the code
// page that they were taken to be in. A folder has none.
func (t *Tree) Guess() archive.Guess {
	if zip := lastRead(t.Files); zip != nil {
		return zip.Guess()
	}
	return archive.Guess{}
}

// Comments returns a zip's comments, which no seal covers. A folder has none.
func (t *Tree) Comments() []archive.Comment {
	if zip := lastRead(t.Files); zip != nil {
		return zip.Comments()
	}
	return nil
}

// StoredWithBackslash reports whether a file is in a zip that has a backslash in
// its path. Outside Windows it may unpack to one file with that whole name.
func StoredWithBackslash(files fs.FS, name string) bool {
	zip := lastRead(files)
	return zip != nil && zip.StoredWithBackslash(name)
}

// lastRead returns the zip behind an FS as it was last read, or nil for any other
// FS. Its file may be closed, so only its directory can be used.
func lastRead(files fs.FS) *archive.Zip {
	z, ok := files.(*zipFS)
	if !ok {
		return nil
	}
	z.mu.Lock()
	defer z.mu.Unlock()
	return z.files
}

func (z *zipFS) acquire() (*archive.Zip, error) {
	z.mu.Lock()
	defer z.mu.Unlock()
	if z.users == 0 {
		if err := z.open(); err != nil {
			return nil, err
		}
	}
	z.users++
	return z.files, nil
}

func (z *zipFS) open() (err error) {
	if z.file, err = z.zip.FS.Open(z.zip.Name); err != nil {
		return err
	}
	now := versionOf(z.file.Stat())
	if _, ok := z.file.(io.ReaderAt); !ok {
		err = errors.New("a zip inside a zip is not opened")
	} else if z.files == nil || now != z.read {
		z.files, err = archive.Open(z, now.Size)
		z.read = now
	}
	if err != nil {
		_ = z.file.Close()
		return Fault{err}
	}
	return nil
}

func (z *zipFS) release() {
	z.mu.Lock()
	defer z.mu.Unlock()
	if z.users--; z.users == 0 {
		_ = z.file.Close()
	}
}

func (z *zipFS) with(use func(*archive.Zip) error) error {
	files, err := z.acquire()
	if err != nil {
		return err
	}
	defer z.release()
	return use(files)
}

// ReadAt is called only while the zip is acquired.
func (z *zipFS) ReadAt(p []byte, offset int64) (int, error) {
	return z.file.(io.ReaderAt).ReadAt(p, offset)
}

func (z *zipFS) version() Version { return versionOf(fs.Stat(z.zip.FS, z.zip.Name)) }

func (z *zipFS) resolve(name string) string { return z.zip.RealPath() + "/" + name }

func (z *zipFS) Open(name string) (fs.File, error) {
	files, err := z.acquire()
	if err != nil {
		return nil, err
	}
	file, err := files.Open(name)
	if err != nil {
		z.release()
		return nil, entryError(err)
	}
	return &zipEntry{File: file, zip: z}, nil
}

func (z *zipFS) Stat(name string) (info fs.FileInfo, err error) {
	err = z.with(func(files *archive.Zip) error {
		info, err = files.Stat(name)
		return entryError(err)
	})
	return info, err
}

func (z *zipFS) ReadDir(name string) (entries []fs.DirEntry, err error) {
	err = z.with(func(files *archive.Zip) error {
		entries, err = files.ReadDir(name)
		return entryError(err)
	})
	return entries, err
}

// entryError drops the entry's name, which the caller shows anyway. An entry
// that can't be read is a fault of the zip.
func entryError(err error) error {
	if named := new(fs.PathError); errors.As(err, &named) {
		err = named.Err
	}
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return Fault{err}
}

type zipEntry struct {
	fs.File
	zip    *zipFS
	closed sync.Once
}

func (e *zipEntry) Read(p []byte) (int, error) {
	n, err := e.File.Read(p)
	return n, entryError(err)
}

func (e *zipEntry) Close() (err error) {
	e.closed.Do(func() {
		err = e.File.Close()
		e.zip.release()
	})
	return err
}
