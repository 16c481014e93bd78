package label

import (
	"bytes"
	"crypto"
	"errors"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"
)

// fileHashes is what a label states of its file, or what the file hashes to.
type fileHashes map[crypto.Hash][]byte

// fileHashes returns the hashes in the resinfo extension that can be checked.
func (l *Label) fileHashes() (fileHashes, error) {
	data, ok := l.extension(resinfoURL)
	switch {
	case l.generic():
		return nil, errors.New("the label is generic, so it vouches for no one file")
	case !ok:
		return nil, errors.New("it covers no hash of the file (resinfo), so it vouches for no file")
	}
	stated := fileHashes{}
	for _, entry := range data {
		if kind, known := hashes[entry.at(0).text]; known {
			if _, twice := stated[kind]; twice {
				return nil, fmt.Errorf("the label gives two %s hashes", kind)
			}
			stated[kind] = entry.at(1).bytes()
		}
	}
	if len(stated) == 0 {
		return nil, errors.New("the file's hash is of an unknown kind, so it was not checked")
	}
	return stated, nil
}

// strongest returns the best of the hashes. Package crypto numbers MD5, SHA-1 and
// SHA-256 in that order.
func (f fileHashes) strongest() crypto.Hash { return slices.Max(slices.Collect(maps.Keys(f))) }

func (f fileHashes) matchedBy(actual fileHashes) bool {
	for kind, sum := range f {
		if len(sum) == 0 || !bytes.Equal(sum, actual[kind]) {
			return false
		}
	}
	return true
}

// hashContent reads the file once for all the hashes that the labels state.
func hashContent(labels []*Label, content io.Reader) (fileHashes, error) {
	running := map[crypto.Hash]hash.Hash{}
	var all []io.Writer
	for _, l := range labels {
		stated, _ := l.fileHashes()
		for kind := range stated {
			if running[kind] == nil {
				running[kind] = kind.New()
				all = append(all, running[kind])
			}
		}
	}
	if _, err := io.Copy(io.MultiWriter(all...), content); err != nil {
		return nil, err
	}
	actual := fileHashes{}
	for kind, h := range running {
		actual[kind] = h.Sum(nil)
	}
	return actual, nil
}
