package catalogue

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

const (
	// FormatVersion is that of a record. A later one is neither read nor overwritten.
	FormatVersion = 1

	// Extension ends the name of each record. Other files in the folder are ignored.
	Extension = ".release"

	// MaxRecordSize bounds a record once it is unpacked. A CJK font takes about 300 KB.
	MaxRecordSize = 128 << 20

	maxNameLength   = 200
	maxReasonLength = 1000
)

// ErrLaterFormat is wrapped by the error for a record that a later FontSeal wrote.
var ErrLaterFormat = errors.New("it was written by a later FontSeal; update this one")

// header is a record's first line. The prints follow it, one after another.
type header struct {
	Format      int `json:"format"`
	Fingerprint int `json:"fingerprint"`
	*Release
	PrintSizes []int `json:"printSizes"`
}

// RecordName is the name of a release's record in the folder. It suits every file
// system, and differs for names that differ only in case.
func RecordName(release string) string {
	const mostShown = 60
	plain := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return unicode.ToLower(r)
		}
		return '-'
	}, release)
	sum := sha256.Sum256([]byte(release))
	readable := strings.Trim(plain[:min(len(plain), mostShown)], "-")
	return strings.TrimPrefix(fmt.Sprintf("%s-%x%s", readable, sum[:4], Extension), "-")
}

// CheckName refuses what can't be a release's name.
func CheckName(name string) error { return checkText("a release's name", name, maxNameLength) }

// CheckReason refuses what can't be the reason for a withdrawal.
func CheckReason(why string) error { return checkText("the reason", why, maxReasonLength) }

func checkText(what, text string, longest int) error {
	switch {
	case strings.TrimSpace(text) == "":
		return fmt.Errorf("%s can't be empty", what)
	case !utf8.ValidString(text):
		return fmt.Errorf("%s must be in UTF-8", what)
	case utf8.RuneCountInString(text) > longest:
		return fmt.Errorf("%s can have %d characters at most", what, longest)
	}
	return nil
}

// Encode returns the release's record.
func (r *Release) Encode() ([]byte, error) {
	h := header{Format: FormatVersion, Fingerprint: fingerprint.Version, Release: r}
	for _, encoded := range r.prints {
		h.PrintSizes = append(h.PrintSizes, len(encoded))
	}
	line, err := json.Marshal(h)
	if err != nil {
		return nil, err
	}
	content := slices.Concat(line, []byte("\n"), slices.Concat(r.prints...))
	if len(content) > MaxRecordSize {
		return nil, fmt.Errorf("its record would pass the limit of %d MB; add each family alone", MaxRecordSize>>20)
	}
	var record bytes.Buffer
	packer := gzip.NewWriter(&record)
	_, err = packer.Write(content)
	err = errors.Join(err, packer.Close())
	return record.Bytes(), err
}

// Decode reads a record, and checks all of it.
func Decode(record []byte) (*Release, error) {
	unpacker, err := gzip.NewReader(bytes.NewReader(record))
	if err != nil {
		return nil, errors.New("it is damaged, or is no record")
	}
	content, err := io.ReadAll(io.LimitReader(unpacker, MaxRecordSize+1))
	if err != nil {
		return nil, fmt.Errorf("it is damaged (%w)", err)
	}
	if len(content) > MaxRecordSize {
		return nil, fmt.Errorf("it is past the limit of %d MB", MaxRecordSize>>20)
	}
	return decodeContent(content)
}

func decodeContent(content []byte) (*Release, error) {
	line, prints, _ := bytes.Cut(content, []byte("\n"))
	h := header{Release: new(Release)}
	err := json.Unmarshal(line, &h)
	if h.Format > FormatVersion || h.Fingerprint > fingerprint.Version {
		return nil, ErrLaterFormat
	}
	if err == nil {
		err = h.takePrints(prints)
	}
	if err == nil {
		err = h.check()
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged (%w)", err)
	}
	return h.Release, nil
}

func (h header) takePrints(data []byte) error {
	for _, size := range h.PrintSizes {
		if size < 0 || size > len(data) {
			return errors.New("its fingerprints are cut off")
		}
		if _, err := decodePrint(data[:size]); err != nil {
			return err
		}
		h.prints = append(h.prints, data[:size])
		data = data[size:]
	}
	return nil
}

func (h header) check() error {
	if h.Format < 1 || h.Fingerprint < 1 {
		return errors.New("it has no format version")
	}
	fonts := h.Fonts()
	if len(fonts) == 0 {
		return errors.New("it lists no font")
	}
	for _, f := range fonts {
		for _, instance := range f.Instances {
			if instance.Print < 0 || instance.Print >= len(h.prints) {
				return errors.New("a font's fingerprints are missing")
			}
		}
	}
	return CheckName(h.Name)
}

// Damage is a record that can't be used.
type Damage struct {
	Record string // its file's name
	Err    error
}

func (d Damage) Error() string { return "the record " + d.Record + " is left out: " + d.Err.Error() }
func (d Damage) Unwrap() error { return d.Err }

// Records lists the records in a folder, in the order of their names. A missing folder has none.
func Records(folder fs.FS) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(folder, ".")
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		// A Mac leaves ._NAME beside each file on some disks.
		return !strings.HasSuffix(e.Name(), Extension) || strings.HasPrefix(e.Name(), ".")
	}), err
}

// ReadAll reads every record in a folder. The error is for the folder itself.
func ReadAll(folder fs.FS) (releases []*Release, damaged []Damage, err error) {
	entries, err := Records(folder)
	for _, entry := range entries {
		release, err := readRecord(folder, entry.Name())
		if err != nil {
			damaged = append(damaged, Damage{entry.Name(), err})
			continue
		}
		releases = append(releases, release)
	}
	slices.SortFunc(releases, func(a, b *Release) int { return compareNaturally(a.Name, b.Name) })
	return releases, damaged, err
}

// Read reads one release's record. The error is a Damage, which wraps fs.ErrNotExist
// if there is none.
func Read(folder fs.FS, name string) (*Release, error) {
	release, err := readRecord(folder, RecordName(name))
	if err != nil {
		return nil, Damage{RecordName(name), err}
	}
	return release, nil
}

func readRecord(folder fs.FS, name string) (*Release, error) {
	info, err := fs.Stat(folder, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() || info.Size() > MaxRecordSize {
		return nil, errors.New("it is no record")
	}
	data, err := fs.ReadFile(folder, name)
	if err != nil {
		return nil, err
	}
	release, err := Decode(data)
	// A stray copy must not keep alive a release that has since been withdrawn or removed.
	if err == nil && name != RecordName(release.Name) {
		return nil, fmt.Errorf("it is a copy of %s, or was renamed from that", RecordName(release.Name))
	}
	return release, err
}
