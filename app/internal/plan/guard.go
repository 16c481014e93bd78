package plan

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// guard is the one rule for where FontSeal writes. Every font, label, list,
// report and export gets its Target from it. It compares files by identity, since
// a disk may take many spellings for one name. It is not safe for concurrent use.
type guard struct {
	resolver  safefile.Resolver
	originals map[safefile.ID]bool
	marks     map[safefile.ID]zone // of files and folders
	reserved  map[string]bool      // the profile's own paths, folded, which need not exist yet

	// What is known of each resolved path.
	zones   map[string]zone  // its marks, and those of all above it
	folders map[string]error // why nothing can be written in it
}

// zone says what a path lies in.
type zone uint8

const (
	inInputFolder zone = 1 << iota
	inProfile
	inSample // the part of the profile that is there to be signed
)

// isProfile reports whether the zone holds the user's keys, settings or backups.
func (z zone) isProfile() bool { return z&(inProfile|inSample) == inProfile }

// ProfileOrUsers returns the user's own profile for the zero one. If they have
// none, there is nothing to protect.
func ProfileOrUsers(p profile.Profile) profile.Profile {
	if p == (profile.Profile{}) {
		p, _ = profile.Find()
	}
	return p
}

// newGuard protects a profile, and the files that a command reads.
func newGuard(p profile.Profile, reads []string) *guard {
	g := &guard{
		resolver:  safefile.Resolver{},
		originals: map[safefile.ID]bool{},
		marks:     map[safefile.ID]zone{},
		reserved:  map[string]bool{},
		zones:     map[string]zone{},
		folders:   map[string]error{},
	}
	for _, path := range reads {
		g.protect(path)
	}
	if p == (profile.Profile{}) {
		return g
	}
	for _, path := range p.Paths() {
		g.reserved[source.Fold(g.resolver.Resolve(path))] = true
		g.mark(path, inProfile)
		entries, _ := os.ReadDir(path) // a key may be linked in from elsewhere
		for _, e := range entries {
			if !e.IsDir() {
				g.mark(filepath.Join(path, e.Name()), inProfile)
			}
		}
	}
	g.mark(p.SampleFolder(), inSample)
	return g
}

// protect keeps copies and labels from replacing a file.
func (g *guard) protect(path string) {
	if id, ok := safefile.IDOf(path); ok {
		g.originals[id] = true
	}
}

// mark must be called before the first look at anything below the path.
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

func (g *guard) checkFolder(resolved string) error {
	err, known := g.folders[resolved]
	if !known {
		err = safefile.CheckFolder(resolved)
		g.folders[resolved] = err
	}
	return err
}

// look returns a target that is refused only if the disk would refuse it.
func (g *guard) look(path string) Target {
	t := Target{Path: path, Resolved: g.resolver.Resolve(path)}
	t.AmongOriginals = g.zoneOf(t.Resolved)&inInputFolder != 0
	t.refusal = g.checkFolder(filepath.Dir(t.Resolved))

	var err error
	t.then, err = os.Stat(path)
	if t.refusal == nil && err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.refusal = safefile.Explain(err)
	}
	return t
}

// inPlace is the target for a new version of an input.
func (g *guard) inPlace(path string) Target {
	t := g.look(path)
	if g.zoneOf(t.Resolved).isProfile() {
		t.refusal = ErrProfile
	}
	return t
}

// beside is the target for the label of a file that stays in place.
func (g *guard) beside(path string) Target {
	t := g.inPlace(path)
	if t.then == nil {
		return t
	}
	if id, ok := safefile.IDOf(path); ok && g.originals[id] {
		t.refusal = ErrOriginal
	}
	return t
}

// elsewhere is the target for an export.
func (g *guard) elsewhere(path string) Target {
	t := g.beside(path)
	if g.zoneOf(t.Resolved)&inProfile != 0 {
		t.refusal = ErrProfile
	}
	return t
}

// under is the target for a copy. The folder may be a link, since the user named
// it, but nothing below it may be.
func (g *guard) under(folder, relative string) Target {
	t := g.elsewhere(safefile.Join(folder, relative))
	direct := filepath.Join(g.resolver.Resolve(folder), relative)
	if t.Resolved != direct && !t.guarded() {
		t.refusal = errLink
	}
	return t
}

// guarded reports whether the target is something that the guard protects.
func (t Target) guarded() bool {
	return errors.Is(t.refusal, ErrOriginal) || errors.Is(t.refusal, ErrProfile)
}
