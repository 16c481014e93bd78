//go:build !js

package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/sfnt"
)

// Search says what to take from a folder.
type Search struct {
	AnyFile bool   // not fonts alone
	Except  string // a folder to pass over, such as the one for the copies
}

// Gather turns paths into inputs, in order: a folder into the fonts below it,
// and a label into the file that it is for.
func (s Search) Gather(paths []string) (inputs []Input) {
	for _, path := range paths {
		in := OnDisk(path)
		switch info, err := os.Stat(path); {
		case err != nil:
			in.Err = safefile.Explain(err)
		case info.IsDir() && isSource(filepath.Clean(path)):
			in.Err = fmt.Errorf("%w but a UFO or Glyphs source; export an OpenType font (.otf or .ttf) from it", sfnt.ErrNotFont)
		case info.IsDir():
			inputs = append(inputs, s.walk(path)...)
			continue
		case !HasExtension(path, fontExtensions...):
			in = subjectOf(path)
		}
		in.Relative = filepath.Base(in.Path)
		inputs = append(inputs, in)
	}
	return inputs
}

func isSource(folder string) bool { return HasExtension(folder, ".ufo", ".ufo3", ".glyphspackage") }

// walk passes over hidden files and folders: macOS's "._" files have a font's
// name, and .git may hold a font's very bytes. It follows no link to a folder.
func (s Search) walk(root string) (inputs []Input) {
	var except fs.FileInfo
	if s.Except != "" {
		except, _ = os.Stat(s.Except)
	}
	var visit func(relative string)
	visit = func(relative string) {
		entries, err := os.ReadDir(filepath.Join(root, relative))
		if err != nil {
			inputs = append(inputs, Input{FS: disk{}, Name: filepath.Join(root, relative), Path: filepath.Join(root, relative), Relative: relative, Err: safefile.Explain(err)})
		}
		for _, entry := range entries {
			name := filepath.Join(relative, entry.Name())
			switch path := filepath.Join(root, name); {
			case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX":
			case entry.IsDir():
				if info, _ := entry.Info(); !isSource(name) && !os.SameFile(info, except) {
					visit(name)
				}
			case s.wants(path):
				inputs = append(inputs, Input{FS: disk{}, Name: path, Path: path, Relative: name, InFolder: true})
			}
		}
	}
	if visit(""); len(inputs) == 0 {
		return []Input{{FS: disk{}, Name: root, Path: root, Relative: filepath.Base(root), Err: errors.New("there are no fonts in this folder")}}
	}
	return inputs
}

// wants takes a file with a font's name even if it is none, so that a broken
// font is reported and not left out of a release in silence.
func (s Search) wants(path string) bool {
	if HasExtension(path, fontExtensions...) {
		return true
	}
	if !s.AnyFile {
		return StartsLikeFont(path)
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !HasExtension(path, LabelExtension)
}

// StartsLikeFont reports whether the file at a path begins as a font does.
func StartsLikeFont(path string) bool {
	file, _, err := safefile.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start := make([]byte, sfnt.SniffLength)
	n, _ := io.ReadFull(file, start)
	return sfnt.Sniff(start[:n])
}

// subjectOf returns the input for a named file. A label stands for the file
// whose name it extends, or else for the one beside it that it names.
func subjectOf(path string) Input {
	labels, err := Input{FS: disk{}, Label: path}.Labels()
	named := HasExtension(path, LabelExtension)
	if err != nil && !named {
		return OnDisk(path)
	}
	var candidates []string
	if named {
		candidates = append(candidates, path[:len(path)-len(LabelExtension)])
	}
	if err == nil && filepath.IsLocal(labels[0].FileName()) {
		candidates = append(candidates, filepath.Join(filepath.Dir(path), labels[0].FileName()))
	}
	for _, subject := range candidates {
		if info, err := os.Stat(subject); err == nil && info.Mode().IsRegular() {
			return Input{FS: disk{}, Name: subject, Path: subject, Label: path}
		}
	}
	if !named {
		return OnDisk(path)
	}
	return Input{FS: disk{}, Name: path, Path: path, Err: fmt.Errorf("the file that this label is for, %s, is not beside it", filepath.Base(candidates[0]))}
}
