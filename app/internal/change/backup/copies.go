package backup

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Copy is an earlier version of a file, which an action overwrote.
type Copy struct {
	File string // where the copy is
	Path string // where the file was

	Action string // what overwrote it, such as "Sign"
	Time   time.Time

	SHA256     string // of the copy
	ReplacedBy string // the SHA-256 of what the action wrote in its place
}

// Copies returns the versions that could stand for a file as it was signed. sum is
// the SHA-256 that it had then, or "" if that is not known. First come the copies
// with that very SHA-256, then those that an action turned into it, then the
// other copies from that path; each kind with the newest first.
//
// Signing changes no table but DSIG, so the second kind has the signed font's
// tables. Only a signature can tell whether one of the third kind has.
func (s Store) Copies(path, sum string) []Copy {
	path = safefile.Resolve(path)
	var same, originals, others []Copy
	for _, folder := range s.allFolders() {
		for _, entryPath := range entriesIn(folder) {
			var e entry
			if profile.Load(entryPath, &e) != nil || e.Original == "" {
				continue
			}
			c := Copy{
				File: e.originalIn(folder), Path: string(e.RawPath),
				Action: e.Action, Time: timeOf(folder),
				SHA256: e.Before, ReplacedBy: e.After,
			}
			switch {
			case sum != "" && c.SHA256 == sum:
				same = append(same, c)
			case sum != "" && c.ReplacedBy == sum:
				originals = append(originals, c)
			case c.Path == path:
				others = append(others, c)
			}
		}
	}
	return slices.Concat(same, originals, others)
}

// Read returns the copy's content, unless it is damaged or larger than limit.
func (c Copy) Read(limit int64) ([]byte, error) {
	data, err := safefile.Read(c.File, limit)
	if err != nil {
		return nil, err
	}
	if fmt.Sprintf("%x", sha256.Sum256(data)) != c.SHA256 {
		return nil, fmt.Errorf("the backup %s is damaged", c.File)
	}
	return data, nil
}
