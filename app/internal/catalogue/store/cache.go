package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// The index is no part of the catalogue's folder, where two people's would conflict in
// git. It is kept in the profile, as one file: a stamp of the records that it was made
// from, the offset of each part and of the end, and the parts.
const (
	stampSize  = sha256.Size
	offsetSize = 8
)

// Open returns the catalogue as it now is, for lookups. Its Damaged names the records that
// are left out. It reads no record unless one has changed since the last time.
func (s Store) Open() (*catalogue.Catalogue, error) {
	if err := s.CheckFolder(); err != nil {
		return nil, err
	}
	stamp, records, err := s.stamp()
	if err != nil {
		return nil, s.explain(err)
	}
	kept := keptIndex{s.indexPath(), stamp}
	index, err := lookup.Open(kept.part)
	if err != nil {
		index, err = s.rebuild(kept, records > 0)
	}
	if err != nil {
		return nil, err
	}
	return &catalogue.Catalogue{Index: index, Folder: s.files()}, nil
}

func (s Store) indexPath() string {
	sum := sha256.Sum256([]byte(safefile.Resolve(s.Path())))
	return filepath.Join(s.Profile.IndexesFolder(), fmt.Sprintf("%x.index", sum[:8]))
}

// Stamp is the same for as long as the catalogue is. It reads no record.
func (s Store) Stamp() string {
	stamp, _, err := s.stamp()
	return fmt.Sprintf("%s %x %v %v", s.Path(), stamp, err, s.CheckFolder())
}

// stamp changes whenever a record does.
func (s Store) stamp() (stamp []byte, records int, err error) {
	entries, err := catalogue.Records(s.files())
	if s.lacksProfile() {
		err = nil
	}
	hash := sha256.New()
	_, _ = fmt.Fprintln(hash, lookup.Version, catalogue.FormatVersion)
	for _, entry := range entries {
		_, _ = fmt.Fprintln(hash, entry.Name())
		if info, err := fs.Stat(s.files(), entry.Name()); err == nil {
			_, _ = fmt.Fprintln(hash, info.Size(), info.Mode(), info.ModTime().UnixNano())
		}
	}
	return hash.Sum(nil), len(entries), err
}

// rebuild answers from memory, and so needs no profile that can be written.
func (s Store) rebuild(kept keptIndex, worthKeeping bool) (*lookup.Index, error) {
	releases, damaged, err := s.List()
	if err != nil {
		return nil, err
	}
	parts := catalogue.BuildIndex(releases, damaged)
	// A record that could not be opened just now may well be there the next time.
	mayPass := func(d catalogue.Damage) bool { return errors.As(d.Err, new(*fs.PathError)) }
	switch {
	case s.Profile.Data == "":
	case worthKeeping && !slices.ContainsFunc(damaged, mayPass):
		_ = kept.write(parts) // without it, the next lookup is only slower
	default:
		_ = os.Remove(kept.path)
	}
	return lookup.Open(func(number int) ([]byte, error) { return parts[number], nil })
}

type keptIndex struct {
	path  string
	stamp []byte
}

func (k keptIndex) write(parts [][]byte) error {
	data := slices.Clone(k.stamp)
	offset := stampSize + offsetSize*(len(parts)+1)
	for _, part := range parts {
		data = binary.BigEndian.AppendUint64(data, uint64(offset))
		offset += len(part)
	}
	data = binary.BigEndian.AppendUint64(data, uint64(offset))
	if err := safefile.MakeFolder(filepath.Dir(k.path), safefile.Private); err != nil {
		return err
	}
	return safefile.Write(k.path, slices.Concat(append([][]byte{data}, parts...)...), safefile.Private)
}

var errChanged = errors.New("the catalogue changed while it was being searched; try again")

// part opens the file anew each time, so that nothing need be closed, and Windows can
// still replace it. A damaged file is removed, to be made again by the next Open.
func (k keptIndex) part(number int) ([]byte, error) {
	part, err := k.read(number)
	if errors.Is(err, lookup.ErrDamaged) {
		_ = os.Remove(k.path)
		return nil, fmt.Errorf("%w, and will be made anew; try again", err)
	}
	return part, err
}

func (k keptIndex) read(number int) ([]byte, error) {
	file, info, err := safefile.Open(k.path)
	if err != nil {
		return nil, errChanged
	}
	defer func() { _ = file.Close() }()
	stamp := make([]byte, stampSize)
	if _, err := io.ReadFull(file, stamp); err != nil || !bytes.Equal(stamp, k.stamp) {
		return nil, errChanged
	}
	var span struct{ Start, End int64 }
	offsets := io.NewSectionReader(file, stampSize+offsetSize*int64(number), 2*offsetSize)
	err = binary.Read(offsets, binary.BigEndian, &span)
	if err != nil || span.Start < 0 || span.Start > span.End || span.End > info.Size() {
		return nil, lookup.ErrDamaged
	}
	part := make([]byte, span.End-span.Start)
	if _, err := file.ReadAt(part, span.Start); err != nil || !lookup.IsWhole(part) {
		return nil, lookup.ErrDamaged
	}
	return part, nil
}
