package safefile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// rescue follows a failed rename that has removed the file all the same, as some
// clients of network shares do. It copies the draft to the file's place or, if that
// fails too, to the temporary folder, and then says so.
func (d *Draft) rescue(cause error) error {
	if copyNew(d.Path(), d.path, d.old.Mode().Perm()) == nil {
		d.Discard()
		return nil
	}
	folder, err := os.MkdirTemp("", "fontseal-rescued-")
	rescued := filepath.Join(folder, filepath.Base(d.path))
	if err != nil || copyNew(d.Path(), rescued, Private) != nil {
		d.precious = true
		rescued = d.Path()
	}
	return fmt.Errorf("the drive dropped the file while replacing it (%w); its new version is %s", cause, rescued)
}

// copyNew copies a file to a path where nothing is yet, and syncs the copy. A kill
// can leave a part of it, so use a Draft wherever that matters.
func copyNew(from, to string, perm os.FileMode) error {
	source, _, err := Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	file, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return Explain(err)
	}
	_, err = io.Copy(file, source)
	err = errors.Join(err, syncFile(file), file.Close())
	if err != nil {
		_ = os.Remove(to)
	}
	return Explain(err)
}
