//go:build unix && !linux && !darwin

package safefile

import "os"

// The other systems have calls of their own for these, which we can't try.

func keepAttributes(*os.File, string) error { return nil }
func keepAccessList(*os.File, string) error { return nil }
