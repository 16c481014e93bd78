package testkit

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Zip packs files, in the order of their names.
func Zip(files map[string][]byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		Must(Must(w.Create(name)).Write(files[name]))
	}
	Check(w.Close())
	return out.Bytes()
}

// Unzip is the reverse of Zip.
func Unzip(data []byte) map[string][]byte {
	return FilesOf(Must(zip.NewReader(bytes.NewReader(data), int64(len(data)))))
}

// FilesOf returns the content of every ordinary file in an FS.
func FilesOf(tree fs.FS) map[string][]byte {
	files := map[string][]byte{}
	Check(fs.WalkDir(tree, ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && e.Type().IsRegular() {
			files[name], err = fs.ReadFile(tree, name)
		}
		return err
	}))
	return files
}

// FilesIn is FilesOf a folder.
func FilesIn(folder string) map[string][]byte { return FilesOf(os.DirFS(folder)) }

// WriteAll puts files into a folder, and returns that.
func WriteAll(folder string, files map[string][]byte) string {
	for name, data := range files {
		Write(folder, filepath.FromSlash(name), data)
	}
	return folder
}

// Differing returns the names that two sets of files do not agree on, sorted.
func Differing(a, b map[string][]byte) (names []string) {
	for name, data := range a {
		if other, ok := b[name]; !ok || !bytes.Equal(data, other) {
			names = append(names, name)
		}
	}
	for name := range b {
		if _, ok := a[name]; !ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
