package safefile

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const maxLinks = 40

// Resolve returns the absolute path, free of symbolic links, of the file that
// path means, whether or not that exists yet.
func Resolve(path string) string {
	if here, err := os.Getwd(); err == nil && filepath.VolumeName(path) == "" && !strings.HasPrefix(filepath.ToSlash(path), "/") {
		path = here + string(filepath.Separator) + path // Join would read ".." before the links
	}
	links := maxLinks
	return resolve(path, &links)
}

func resolve(path string, links *int) string {
	// One look spares a walk down the whole path for each part that is not there.
	if _, err := os.Stat(path); err == nil {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			return resolved
		}
	}
	folder, name := filepath.Split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
	if folder == "" || name == "" {
		return path
	}
	folder = resolve(folder, links)
	target, err := os.Readlink(filepath.Join(folder, name))
	if err != nil || *links == 0 {
		return filepath.Join(folder, name)
	}
	*links--
	if !filepath.IsAbs(target) {
		target = filepath.Join(folder, target)
	}
	return resolve(target, links)
}

// Join is filepath.Join, but leaves a ".." in folder as it is: after a link, that
// does not undo the name before it.
func Join(folder, name string) string {
	if strings.Contains(folder, "..") {
		return strings.TrimRightFunc(folder, func(r rune) bool { return r == '/' || r == filepath.Separator }) + string(filepath.Separator) + filepath.FromSlash(name)
	}
	return filepath.Join(folder, name)
}

// Resolver is Resolve for many paths. It looks at each folder once, where Resolve
// would look at every folder above every file.
type Resolver map[string]string

// Resolve is not safe for concurrent use.
func (r Resolver) Resolve(path string) string {
	if known, ok := r[path]; ok {
		return known
	}
	folder, name := filepath.Split(strings.TrimRight(filepath.FromSlash(path), string(filepath.Separator)))
	if name == "" || name == "." || name == ".." || IsLink(folder+name) {
		r[path] = Resolve(path)
	} else {
		r[path] = filepath.Join(r.Resolve(cmp.Or(folder, ".")), name)
	}
	return r[path]
}

// IsLink reports whether a path is itself a symbolic link.
func IsLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}
