package backup

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/text"
)

const (
	entryExt   = ".entry"
	targetName = "target.json"
)

// entry describes one file that was replaced, created or removed.
type entry struct {
	profile.Header
	Action   string      `json:"action"`
	Path     string      `json:"path"`
	RawPath  []byte      `json:"rawPath"`            // Path again, since JSON would mangle a name that is not UTF-8
	Original string      `json:"original,omitempty"` // the copy's name; empty if the action created the file
	Before   string      `json:"before,omitempty"`   // SHA-256
	After    string      `json:"after"`              // empty if the file was removed
	Mode     fs.FileMode `json:"mode,omitempty"`     // the original's permissions
	Folders  int         `json:"folders,omitempty"`  // how many of the folders above it came and go with it
}

// target is the stored form of Action.SetTarget.
type target struct {
	profile.Header
	Path    string `json:"path"`
	RawPath []byte `json:"rawPath"`
}

func saveTarget(folder, path string) error {
	if err := safefile.MakeFolder(folder, safefile.Private); err != nil {
		return err
	}
	return save(filepath.Join(folder, targetName), target{header, path, []byte(path)})
}

var header = profile.Header{Version: profile.FormatVersion}

// save does not sync, since a wait for the disk is much of the time that a font takes.
// A power cut can spoil an entry. The original beside it is safe: a copy is synced,
// and a file system's journal has a link before the rename that follows it.
func save[T entry | target](path string, stored T) error {
	data, err := json.MarshalIndent(stored, "", "  ")
	if err != nil {
		return err
	}
	return safefile.Explain(os.WriteFile(path, append(data, '\n'), safefile.Private))
}

// isSpoilt reports whether a kill or a power cut has left no JSON in an entry.
func isSpoilt(entryPath string) bool {
	data, err := os.ReadFile(entryPath)
	return err == nil && !json.Valid(text.Decode(data))
}

// loadTarget returns "" for an action that has none, or one that can't be read.
func loadTarget(folder string) string {
	var t target
	if profile.Load(filepath.Join(folder, targetName), &t) != nil {
		return ""
	}
	return string(t.RawPath)
}

func entriesIn(folder string) (paths []string) {
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		if strings.HasSuffix(file.Name(), entryExt) {
			paths = append(paths, filepath.Join(folder, file.Name()))
		}
	}
	return paths
}

// keep puts in a folder a copy of the entry's file, if there is one, and then the
// entry. cancel takes both away again.
func keep(folder, number string, e entry) (cancel func(), err error) {
	entryPath := filepath.Join(folder, number+entryExt)
	copyPath := filepath.Join(folder, number+"-"+shortName(string(e.RawPath)))
	cancel = func() {
		_ = os.Remove(entryPath)
		_ = os.Remove(copyPath)
	}
	e.Header = header
	err = safefile.MakeFolder(folder, safefile.Private)
	if err == nil {
		err = e.copyOriginal(copyPath)
	}
	if err == nil {
		err = save(entryPath, e)
	}
	if err != nil {
		cancel()
		return nil, err
	}
	return cancel, nil
}

func (e *entry) copyOriginal(to string) error {
	path := string(e.RawPath)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return safefile.Explain(err)
	}
	e.Mode = info.Mode().Perm()
	e.Original = filepath.Base(to)
	_ = os.Remove(to) // an earlier Undo or Redo may have left one
	if err := safefile.Preserve(path, to); err != nil {
		return err
	}
	e.Before, err = safefile.Sum(to, io.Discard)
	return err
}

// originalIn returns the path of the entry's copy, which can't lie outside its folder.
func (e *entry) originalIn(folder string) string {
	return filepath.Join(folder, filepath.Base(e.Original))
}

// shortName leaves room for a number within any file system's limit, and never
// looks like an entry.
func shortName(path string) string {
	const most = 120 // bytes
	name := filepath.Base(path)
	name = strings.ToValidUTF8(name[max(0, len(name)-most):], "_")
	for strings.HasSuffix(name, entryExt) {
		name = strings.TrimSuffix(name, entryExt)
	}
	return name
}

// copyFile copies without holding the file in memory, since a zip can be large.
// allowed is told the copy's SHA-256, and can refuse it.
func copyFile(from, to string, perm fs.FileMode, allowed func(sum string) error) error {
	draft, err := safefile.NewDraft(to, perm)
	if err != nil {
		return err
	}
	defer draft.Discard()
	sum, err := safefile.Sum(from, draft)
	if err != nil {
		return err
	}
	return draft.Commit(func() error { return allowed(sum) })
}

// currentSum is "" for a file that is not there.
func currentSum(path string) (string, error) {
	sum, err := safefile.Sum(path, io.Discard)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return sum, err
}
