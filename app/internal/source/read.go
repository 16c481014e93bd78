package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// CheckSize refuses a size past a limit of whole megabytes.
func CheckSize(size, limit int64) error {
	if size > limit {
		return fmt.Errorf("the file is too large: the limit is %d MB", limit>>20)
	}
	return nil
}

// Read returns the content of a file of at most limit bytes.
func Read(files fs.FS, name string, limit int64) ([]byte, error) {
	file, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err == nil {
		err = CheckSize(info.Size(), limit)
	}
	if err != nil {
		return nil, err
	}
	data := make([]byte, info.Size())
	return data, Fill(file, data)
}

// Fill reads all of a file that is exactly as long as data.
func Fill(file fs.File, data []byte) error {
	if quick, ok := file.(interface{ fill([]byte) error }); ok {
		return quick.fill(data)
	}
	if _, err := io.ReadFull(file, data); err != nil {
		return err
	}
	// A zip entry's checksum is compared at its end.
	extra, err := io.Copy(io.Discard, io.LimitReader(file, 1))
	if err == nil && extra > 0 {
		err = errors.New("the file is longer than it was said to be")
	}
	return err
}

// ReadStart returns a file's first n bytes, or all of a shorter one.
func ReadStart(files fs.FS, name string, n int64) ([]byte, error) {
	file, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, n))
}
