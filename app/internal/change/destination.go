package change

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// guard is the one rule for where FontSeal writes. Every font, label, list,
// report and export gets its target from it. It compares files by identity, since
// a disk may take many spellings for one name. It is not safe for concurrent use.
type guard struct {
	resolver safefile.Resolver
	inputs   map[safefile.ID]bool
	marks    map[safefile.ID]zone // of files and folders
	zones    map[string]zone      // by resolved path: the marks of it and all above it
	reserved map[string]bool      // the profile's own paths, folded, which need not exist yet
}

// zone says what a path lies in.
type zone uint8

const (
	inInputFolder zone = 1 << iota
	inProfile
	inSample // the part of the profile that is there to be signed
)

var (
	errInput   = errors.New("it would overwrite an original")
	errProfile = errors.New("that is where FontSeal keeps your keys, settings and backups")
)

// newGuard protects a profile, or for the zero Profile the user's, and the files
// that a command reads.
func newGuard(p profile.Profile, reads []string) *guard {
	g := &guard{safefile.Resolver{}, map[safefile.ID]bool{}, map[safefile.ID]zone{}, map[string]zone{}, map[string]bool{}}
	for _, path := range reads {
		g.protect(path)
	}
	if p = orUsers(p); p == (profile.Profile{}) {
		return g
	}
	for _, path := range p.Paths() {
		g.reserved[source.Fold(g.resolver.Resolve(path))] = true
		g.mark(path, inProfile)
		entries, _ := os.ReadDir(path) // a key may be linked in from elsewhere
		for _, e := range entries {
			g.mark(filepath.Join(path, e.Name()), inProfile)
		}
	}
	g.mark(p.SampleFolder(), inSample)
	return g
}

func orUsers(p profile.Profile) profile.Profile {
	if p == (profile.Profile{}) {
		p, _ = profile.Find() // where there is none, there is nothing to protect
	}
	return p
}

func (g *guard) protect(path string) {
	if id, ok := safefile.IDOf(path); ok {
		g.inputs[id] = true
	}
}

func (g *guard) mark(path string, z zone) {
	if id, ok := safefile.IDOf(path); ok {
		g.marks[id] |= z
	}
}

func (g *guard) zoneOf(resolved string) zone {
	z, known := g.zones[resolved]
	if known {
		return z
	}
	if id, ok := safefile.IDOf(resolved); ok {
		z = g.marks[id]
	}
	if g.reserved[source.Fold(resolved)] {
		z |= inProfile
	}
	if above := filepath.Dir(resolved); above != resolved {
		z |= g.zoneOf(above)
	}
	g.zones[resolved] = z
	return z
}

// target is a place to write, as it was when the guard looked.
type target struct {
	path     string
	resolved string
	then     fs.FileInfo // nil if nothing was there
	zone     zone
	refusal  error
}

func (g *guard) look(path string) target {
	t := target{path: path, resolved: g.resolver.Resolve(path)}
	t.zone = g.zoneOf(t.resolved)
	t.then, _ = os.Stat(path)
	return t
}

// inPlace is the target for a new version of an input.
func (g *guard) inPlace(path string) target {
	t := g.look(path)
	if t.zone&(inProfile|inSample) == inProfile {
		t.refusal = errProfile
	}
	return t
}

// beside is the target for the label of a file that stays in place.
func (g *guard) beside(path string) target {
	t := g.inPlace(path)
	if id, ok := safefile.IDOf(path); ok && g.inputs[id] {
		t.refusal = errInput
	}
	return t
}

// elsewhere is the target for a copy or an export.
func (g *guard) elsewhere(path string) target {
	t := g.beside(path)
	if t.zone&inProfile != 0 {
		t.refusal = errProfile
	}
	return t
}

// writable says whether the target may be written at all.
func (t target) writable() error {
	if t.refusal != nil || t.then == nil {
		return t.refusal
	}
	return safefile.CheckWritable(t.path, t.then)
}

// unchanged is the last look before a rename: a font editor, or another copy of
// FontSeal, may have written while a token or a server was being waited for.
func (t target) unchanged() error {
	now, _ := os.Stat(t.path)
	if now == nil && t.then == nil || now != nil && t.then != nil && sameVersion(now, t.then) {
		return nil
	}
	return safefile.ErrChanged
}

func sameVersion(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// holds reports whether the target's file has a size and a SHA-256 already.
func (t target) holds(size int64, sum string) bool {
	if t.then == nil || t.then.Size() != size {
		return false
	}
	present, err := safefile.Sum(t.path, io.Discard)
	return err == nil && present == sum
}
