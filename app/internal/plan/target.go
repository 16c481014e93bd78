package plan

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Target is a place to write, as it was when the guard looked. The zero Target is
// that of an entry in a zip, and is writable.
type Target struct {
	Path     string
	Resolved string // free of links

	// AmongOriginals says that it lies in a folder that is being read.
	AmongOriginals bool

	then    fs.FileInfo // nil if nothing was there
	refusal error
}

// The guard's refusals.
var (
	ErrOriginal = errors.New("it would overwrite an original")
	ErrProfile  = errors.New("that is where FontSeal keeps your keys, settings and backups")
	errLink     = errors.New("a link is in the way, and FontSeal writes no copy through one; remove it, or choose another folder")
)

// ExportTargets returns what gives the target for each file that the user has asked
// for, such as a report. reads are the files that the command reads.
func ExportTargets(p profile.Profile, reads []string) func(path string) Target {
	return outsideSeals(newGuard(ProfileOrUsers(p), reads).elsewhere)
}

// RecordTargets is ExportTargets for FontSeal's own files, which may lie in the profile.
func RecordTargets() func(path string) Target {
	return outsideSeals(newGuard(profile.Profile{}, nil).look)
}

// outsideSeals also refuses each target that lies in a sealed folder.
func outsideSeals(targetAt func(path string) Target) func(path string) Target {
	seals := sealFinder{}
	return func(path string) Target {
		t := targetAt(path)
		if t.refusal == nil {
			t.refusal = seals.checkOutside(t.Resolved)
		}
		return t
	}
}

// HasContent reports whether writing would replace a file that is not empty.
func (t Target) HasContent() bool { return t.then != nil && t.then.Size() > 0 }

// Present describes what was there, or is nil if nothing was.
func (t Target) Present() fs.FileInfo { return t.then }

// Writable returns why the target may not be written, or nil.
func (t Target) Writable() error {
	switch {
	case t.refusal != nil || t.then == nil:
		return t.refusal
	case t.then.IsDir():
		return errors.New("a folder has that name")
	case !t.then.Mode().IsRegular():
		return errors.New("something that is not a file has that name")
	}
	return safefile.CheckWritable(t.Path, t.then)
}

// Unchanged fails if what is at the target is no longer what was there. A font
// editor, or another copy of FontSeal, may write while a token or a server is
// being waited for.
func (t Target) Unchanged() error {
	if t.Resolved == "" {
		return nil
	}
	now, _ := os.Lstat(t.Resolved)
	switch {
	case now == nil && t.then == nil:
		return nil
	case now == nil || t.then == nil:
		return safefile.ErrChanged
	case os.SameFile(now, t.then) && now.Size() == t.then.Size() && now.ModTime().Equal(t.then.ModTime()):
		return nil
	}
	return safefile.ErrChanged
}

// Holds reports whether the target's file has a SHA-256 already.
func (t Target) Holds(sum string) bool {
	if t.then == nil || sum == "" {
		return false
	}
	present, err := safefile.Sum(t.Resolved, io.Discard)
	return err == nil && present == sum
}

// SumOf returns the SHA-256 of some bytes, in hexadecimal.
func SumOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
