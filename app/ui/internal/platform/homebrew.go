package platform

import (
	"os"
	"runtime"
	"slices"
	"strings"
)

// Where Homebrew puts programs, on Apple silicon and on Intel.
var homebrewFolders = []string{"/opt/homebrew/bin", "/usr/local/bin"}

// FindHomebrew lets the program run "az", and an AWS profile's credential_process,
// on a Mac. An app started from the Finder gets only the system's PATH.
func FindHomebrew() {
	if runtime.GOOS == "darwin" {
		_ = os.Setenv("PATH", withHomebrew(os.Getenv("PATH"))) // fails only for a bad name
	}
}

// withHomebrew adds those folders last, so that they hide no other program.
func withHomebrew(path string) string {
	var folders []string
	if path != "" { // an empty entry would mean the working folder
		folders = strings.Split(path, ":")
	}
	for _, folder := range homebrewFolders {
		if !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return strings.Join(folders, ":")
}
