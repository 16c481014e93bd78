// Package wildcard expands * and ? in paths on Windows, whose shells leave that
// to each program.
package wildcard

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// Expand replaces each pattern with the paths that it matches. Like a Unix shell,
// it leaves alone a pattern that matches nothing. On other systems, where a name
// may hold * and ?, it changes nothing.
func Expand(args []string) (paths []string) {
	if runtime.GOOS != "windows" {
		return args
	}
	for _, arg := range args {
		if found := glob(arg); len(found) > 0 {
			paths = append(paths, found...)
		} else {
			paths = append(paths, arg)
		}
	}
	return paths
}

// glob differs from filepath.Glob in that letter case does not count, and
// brackets are plain text: variable fonts have names like Acme[wght].ttf.
func glob(pattern string) (found []string) {
	volume := filepath.VolumeName(pattern) // may be \\?\C:
	at := strings.IndexAny(pattern[len(volume):], "*?")
	if at < 0 {
		if _, err := os.Lstat(pattern); err != nil {
			return nil
		}
		return []string{pattern}
	}
	at += len(volume)
	folder, _ := filepath.Split(pattern[:at])
	end := at
	for end < len(pattern) && !os.IsPathSeparator(pattern[end]) {
		end++
	}
	matches := matcher(pattern[len(folder):end])
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // what can't be read holds no match
	for _, entry := range entries {
		if matches(entry.Name()) {
			found = append(found, glob(folder+entry.Name()+pattern[end:])...)
		}
	}
	return found
}

// matcher tests one name. A leading dot must be spelled out, which keeps out the
// ._Acme.ttf that a Mac leaves beside each file.
func matcher(pattern string) func(name string) bool {
	if pattern == "*.*" { // on Windows, this also matches a name with no dot
		pattern = "*"
	}
	wild := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "\uFFFD")))
	expression := regexp.MustCompile("(?i)^" + wild + "$")
	return func(name string) bool { return (name[0] != '.' || pattern[0] == '.') && expression.MatchString(name) }
}
