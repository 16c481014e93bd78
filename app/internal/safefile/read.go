// Package safefile reads files without hanging and writes them whole or not at
// all, with errors that name the cause.
package safefile

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// Open opens a regular file. It refuses a pipe or a device, which could keep a
// reader waiting for ever.
func Open(path string) (*os.File, fs.FileInfo, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, nil, Explain(err)
	}
	info, err := file.Stat()
	if err == nil {
		err = checkRegular(info)
	}
	if err != nil {
		_ = file.Close()
		return nil, nil, Explain(err)
	}
	return file, info, nil
}

func checkRegular(info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return errors.New("it is a folder, not a file")
	case !info.Mode().IsRegular():
		return errors.New("it is a pipe or a device, not a file")
	}
	return nil
}

// ErrTooLarge is wrapped by the error for a file past its limit.
var ErrTooLarge = errors.New("the file is too large")

// CheckSize refuses a size past a limit of whole megabytes.
func CheckSize(size, limit int64) error {
	if size > limit {
		return fmt.Errorf("%w: the limit is %d MB", ErrTooLarge, limit>>20)
	}
	return nil
}

// Read returns the content of a regular file of at most limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	file, info, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if err := CheckSize(info.Size(), limit); err != nil {
		return nil, err
	}
	data := make([]byte, info.Size())
	return data, Fill(file, data)
}

// ErrChanged says that a file was not the same throughout an operation.
var ErrChanged = errors.New("the file changed on disk while it was in use")

// Fill reads a file that is exactly as long as data.
func Fill(file *os.File, data []byte) error {
	if err := readInto(file, data); errors.Is(err, io.EOF) {
		return ErrChanged
	} else if err != nil {
		return Explain(err)
	}
	if n, _ := file.ReadAt(make([]byte, 1), int64(len(data))); n > 0 {
		return ErrChanged
	}
	return nil
}

// readInto reads a large file in two halves at once, since most of the time
// goes to the kernel clearing and filling fresh pages.
func readInto(file *os.File, data []byte) error {
	const large = 4 << 20
	if len(data) < large {
		_, err := file.ReadAt(data, 0)
		return err
	}
	preferHugePages(data)
	half := len(data) / 2
	first := make(chan error, 1)
	go func() {
		_, err := file.ReadAt(data[:half], 0)
		first <- err
	}()
	_, err := file.ReadAt(data[half:], int64(half))
	return errors.Join(err, <-first)
}

// explained is an error in plain words that still answers errors.Is.
type explained struct {
	text  string
	cause error
}

func (e explained) Error() string { return e.text }
func (e explained) Unwrap() error { return e.cause }

// Explain puts a file system's error in plain words, without the path, which
// the caller shows anyway and which may be a temporary file's.
func Explain(err error) error {
	var (
		pathErr *fs.PathError
		linkErr *os.LinkError
	)
	switch {
	case errors.Is(err, fs.ErrNotExist), isNoName(err):
		return explained{"there is no such file or folder", err}
	case errors.Is(err, fs.ErrPermission):
		return explained{"permission is denied", err}
	case isDiskFull(err):
		return explained{"the disk is full", err}
	case errors.As(err, &pathErr):
		return explained{pathErr.Err.Error(), err}
	case errors.As(err, &linkErr):
		return explained{linkErr.Err.Error(), err}
	}
	return err
}

// Sum returns a file's SHA-256 in hexadecimal, and copies its bytes to also.
func Sum(path string, also io.Writer) (string, error) {
	file, _, err := Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	h := sha256.New()
	_, err = io.Copy(io.MultiWriter(h, also), file)
	return hex.EncodeToString(h.Sum(nil)), Explain(err)
}
