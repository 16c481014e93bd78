package platform

import (
	"fmt"
	"os"
	"path/filepath"
)

// ShowInFolder opens the system's file manager on the folder that holds a path,
// with the path selected. It never opens the file itself. For a file that is gone,
// it shows the nearest folder above it that is still there.
func ShowInFolder(path string) error {
	path, err := filepath.Abs(path) // so that no program takes it for an option
	if err != nil {
		return err
	}
	if err := reveal(nearestExisting(path)); err != nil {
		return fmt.Errorf("the file manager can't be opened: %w", err)
	}
	return nil
}

func nearestExisting(path string) string {
	for {
		_, err := os.Lstat(path)
		parent := filepath.Dir(path)
		if err == nil || parent == path {
			return path
		}
		path = parent
	}
}
