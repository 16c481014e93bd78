// Package copies keeps the profile's record of what was written to a folder of
// copies that lies inside an input folder. Nothing in a file tells such a copy
// from an original, which may be signed by the same key.
package copies

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Record is that of one folder. It is safe for concurrent use.
type Record struct {
	profile profile.Profile
	folder  string
	stored  stored

	mu    sync.Mutex
	added map[string]entry
}

// stored is the record's file.
type stored struct {
	profile.Header
	Folder string `json:"folder"`

	// Files goes by the path from Folder, with Go's escapes, since JSON would
	// mangle a name that is not UTF-8.
	Files map[string]entry `json:"files"`
}

type entry struct {
	Action string `json:"action"`
	SHA256 string `json:"sha256"`

	// Earlier has those of the copies that this one replaced, which Undo may put back.
	Earlier []string `json:"earlier,omitempty"`
}

// Load returns a folder's record. One that is missing or can't be read is empty,
// so that whatever is in the folder counts as an original.
func Load(p profile.Profile, folder string) *Record {
	r := &Record{profile: p, folder: safefile.Resolve(folder), added: map[string]entry{}}
	if p != (profile.Profile{}) {
		_ = profile.LoadIfThere(r.path(), &r.stored)
	}
	return r
}

func (r *Record) path() string {
	sum := sha256.Sum256([]byte(r.folder))
	return filepath.Join(r.profile.OutputsFolder(), hex.EncodeToString(sum[:16])+".json")
}

func (r *Record) key(resolved string) string {
	quoted := strconv.Quote(filepath.ToSlash(strings.TrimPrefix(resolved, r.folder)))
	return quoted[1 : len(quoted)-1]
}

// Wrote returns the SHA-256 of each copy that an action has left at a resolved path,
// the newest first.
func (r *Record) Wrote(action, resolved string) []string {
	if known := r.stored.Files[r.key(resolved)]; known.Action == action {
		return append([]string{known.SHA256}, known.Earlier...)
	}
	return nil
}

// Add notes a copy, for Save.
func (r *Record) Add(action, resolved, sum string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	const mostEarlier = 8
	earlier := slices.DeleteFunc(r.Wrote(action, resolved), func(old string) bool { return old == sum })
	r.added[r.key(resolved)] = entry{action, sum, earlier[:min(len(earlier), mostEarlier)]}
}

// Save stores the copies that were added.
func (r *Record) Save() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.added) == 0 || r.profile == (profile.Profile{}) {
		return nil
	}
	var now stored
	return r.profile.Update(r.path(), &now, func() error {
		now.Folder = r.folder
		if now.Files == nil {
			now.Files = map[string]entry{}
		}
		maps.Copy(now.Files, r.added)
		return nil
	})
}
