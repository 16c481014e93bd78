// Package secrets looks for private keys and passwords in what is about to be
// shipped. Most callers need [New] and [Search.In].
//
// A file is read once, as a stream, and names count for little. A key is found
// wherever it lies in the file, also in UTF-16, base64 or hexadecimal. So is an
// archive, whose members are then searched as files of their own.
package secrets

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

const (
	// maxDepth limits the archives and compressed streams inside one another. Each
	// holds a buffer, and a zip can be made to contain itself.
	maxDepth = 64

	// memberCost is what opening a member counts as, in bytes, so that a budget also
	// bounds the time for millions of empty ones.
	memberCost = 1 << 10
)

// recordMark is how a catalogue's record starts, once it is unpacked.
const recordMark = `{"format":1,"fingerprint":`

// Kind is what stands in the way of shipping a file.
type Kind int

// The kinds, of which each outranks those before it.
const (
	Nothing    Kind = iota
	Unsearched      // some of it could not be looked into
	OverBudget      // it unpacks to more than the search was allowed
	Record          // a record from a catalogue, which may tell of a private release
	InUse           // a password or a file that was given to New
	Key             // a private key or a keystore, encrypted or not
)

// Finding is the result of searching one file.
type Finding struct {
	Kind   Kind
	Member string // where it lies, if that is inside an archive
	What   string // for Unsearched, a noun phrase such as "a 7z archive"

	Archive  bool  // the file is an archive that could be opened
	HasFonts bool  // a font lies in it
	Unpacked int64 // how much of the budget the search took
}

// Search knows what to look for. It is safe for concurrent use.
type Search struct {
	passwords [][]byte // in every spelling
	files     [][]byte
}

// New returns a search for every private key, for some passwords, and for exact
// copies of some small files.
func New(passwords []string, files [][]byte) *Search {
	blank := func(file []byte) bool { return len(bytes.TrimSpace(file)) == 0 }
	return &Search{passwords: spellPasswords(passwords), files: slices.DeleteFunc(slices.Clone(files), blank)}
}

// In searches one file, and unpacks at most budget bytes to do so. The error is
// the reader's or the context's.
func (s *Search) In(ctx context.Context, name string, content io.Reader, budget int64) (Finding, error) {
	v := &visit{Search: s, ctx: ctx, budget: budget}
	err := v.file(name, content)
	if errors.Is(err, errStopped) {
		err = nil
	}
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	return v.found, err
}

// visit is the search of one file and of all that is inside it.
type visit struct {
	*Search
	ctx    context.Context
	budget int64
	found  Finding

	members []string // the names on the way to where the search is; a gzip stream's is empty

	// inBase64 says that the search is inside text that may only by chance start as
	// an archive does.
	inBase64 bool
}

// errStopped ends the reading of every stream, once the result is settled.
var errStopped = errors.New("the search has stopped")

func (v *visit) stopped() bool { return v.found.Kind > Unsearched || v.ctx.Err() != nil }

// report keeps the first finding of the gravest kind.
func (v *visit) report(kind Kind, what string) {
	if kind > v.found.Kind {
		v.found.Kind = kind
		v.found.What = what
		v.found.Member = path.Join(v.members...)
	}
}

func (v *visit) spend(size int64) {
	v.found.Unpacked += size
	if v.found.Unpacked > v.budget {
		v.report(OverBudget, "")
	}
}

// file searches a stream to its end, and returns the stream's own error.
func (v *visit) file(name string, content io.Reader) error {
	in := v.open(content)
	defer in.close()

	start := in.ahead()
	in.isFont = sfnt.Sniff(start)
	if len(v.members) > 0 && (in.isFont || source.HasFontName(name)) {
		v.found.HasFonts = true
	}
	switch {
	case slices.ContainsFunc(v.files, func(file []byte) bool { return bytes.Equal(file, start) }):
		v.report(InUse, "")
	case startsWith(start, recordMark):
		v.report(Record, "")
	case isPGPKeyring(start):
		v.report(Key, "")
	}
	v.openByStart(name, in)
	for !v.stopped() && len(in.ahead()) > 0 {
		v.passToArchive(in)
		v.openArchives(in, false)
	}
	return in.failure()
}

// member searches a file inside another.
func (v *visit) member(name string, content io.Reader) error {
	v.spend(memberCost)
	if len(v.members) == maxDepth {
		v.report(Unsearched, "an archive inside too many others")
		v.found.Member = "" // its path would fill a screen
		_, err := io.Copy(io.Discard, content)
		return err
	}
	v.members = append(v.members, name)
	defer func() { v.members = v.members[:len(v.members)-1] }()
	if slices.ContainsFunc(strings.Split(path.Dir(name), "/"), source.IsVersionControl) {
		v.report(Unsearched, History)
	}
	return v.file(name, content)
}

// look searches bytes as they stand, and reports whether an archive may start in them.
func (v *visit) look(in *stream, data []byte) bool {
	hasKey, hasArchive := scan(data, maxEncodings)
	holds := func(password []byte) bool { return bytes.Contains(data, password) }
	switch {
	case hasKey:
		v.report(Key, "")
	case !in.isFont && slices.ContainsFunc(v.passwords, holds): // a font is full of names and words
		v.report(InUse, "")
	}
	return hasArchive
}

// lookAhead returns what comes next in a stream, having searched it.
func (v *visit) lookAhead(in *stream) []byte {
	data := in.ahead()
	if end := in.offset() + int64(len(data)); end > in.searched {
		in.hasArchive = v.look(in, data)
		in.searched = end
	}
	return data
}

// passToArchive searches a stream up to the next mark of an archive, or else to
// the end of what is buffered.
func (v *visit) passToArchive(in *stream) {
	data := v.lookAhead(in)
	settled := len(data)
	if !in.ended() {
		settled -= overlap
	}
	if in.hasArchive {
		if at, _ := embedded.find(data[1:min(len(data), settled+longestMark)]); at >= 0 {
			settled = 1 + at
		}
	}
	in.skip(settled)
}
