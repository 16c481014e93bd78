package safefile

import (
	"io/fs"
	"os"
)

func keepRights(*os.File, string, fs.FileInfo) error { return nil }

func replace(temp, path string) error { return os.Rename(temp, path) }
