package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// zipFS is the files in a zip. It keeps the zip open only while one of them is in
// use, since Windows won't replace an open file, and reads its directory again
// when the zip has changed.
type zipFS struct {
	zip   Input
	named *archive.CodePage // by the user; may be nil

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

// CodePage returns the one that a zip's names are read in, or nil.
func (t *Tree) CodePage() *archive.CodePage {
	if zip := lastRead(t.Files); zip != nil {
		return zip.CodePage()
	}
	return nil
}

// Readings returns how a zip's names would read in each code page. A folder has none.
func (t *Tree) Readings() []archive.Reading {
	if zip := lastRead(t.Files); zip != nil {
		return zip.Readings()
	}
	return nil
}

// InCodePage reports whether the file is in a zip that has its path neither in
// ASCII nor in Unicode.
func (in Input) InCodePage() bool {
	zip := lastRead(in.FS)
	return zip != nil && zip.InCodePage(in.Name)
}

// Comments returns a zip's comments, which no seal covers. A folder has none.
func (t *Tree) Comments() []archive.Comment {
	if zip := lastRead(t.Files); zip != nil {
		return zip.Comments()
	}
	return nil
}

// Envelope returns what a zip says apart from its files' contents. A folder has none.
func (t *Tree) Envelope() []byte {
	if zip := lastRead(t.Files); zip != nil {
		return zip.Envelope()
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
	z.file, err = z.zip.FS.Open(z.zip.Name)
	if err != nil {
		return err
	}
	now := versionOf(z.file.Stat())
	if _, ok := z.file.(io.ReaderAt); !ok {
		err = errors.New("a zip inside a zip is not opened")
	} else if z.files == nil || now != z.read {
		z.files, err = openZip(z, now.Size, z.named)
		z.read = now
	}
	if err != nil {
		_ = z.file.Close()
		return Fault{err}
	}
	return nil
}

// openZip reads names in the code page that was named, or else in the one that fits
// the zip's own lists. A seal then holds wherever its release was zipped.
func openZip(from io.ReaderAt, size int64, named *archive.CodePage) (*archive.Zip, error) {
	zip, err := archive.OpenIn(named, from, size)
	if err != nil || named != nil || !zip.NeedsCodePage() {
		return zip, err
	}
	if page := zip.Fitting(listedBeyondASCII(zip)); page != nil {
		return archive.OpenIn(page, from, size)
	}
	return zip, nil
}

// listedBeyondASCII returns the names in a zip's lists that could tell one code
// page from another, or enough of them. The lists are judged later, so a fault
// in one only ends the reading.
func listedBeyondASCII(zip *archive.Zip) []string {
	const enough = 1 << 20 // bytes of names
	var names []string
	kept := 0
	unread := &io.LimitedReader{N: sums.MaxSize} // of all the lists together
	_ = fs.WalkDir(zip, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, sums.Name) || !entry.Type().IsRegular() {
			return err
		}
		list, err := zip.Open(name)
		if err != nil {
			return err
		}
		defer func() { _ = list.Close() }()
		unread.R = list
		for lines := bufio.NewScanner(unread); kept < enough && lines.Scan(); {
			if bytes.ContainsFunc(lines.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
				_, listed, _ := strings.Cut(lines.Text(), " ") // after the hash, and before a space or a star
				names = append(names, strings.TrimLeft(listed, " *"))
				kept += len(lines.Bytes())
			}
		}
		return nil
	})
	return names
}

func (z *zipFS) release() {
	z.mu.Lock()
	defer z.mu.Unlock()
	z.users--
	if z.users == 0 {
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
