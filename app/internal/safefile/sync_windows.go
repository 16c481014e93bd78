package safefile

import "os"

func syncFile(file *os.File) error { return file.Sync() }
