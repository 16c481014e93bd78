package plan

import (
	"bytes"
	"context"
	"io/fs"
	"path"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/internal/certfile"
)

// This file keeps out of a release what nobody means to ship.

const (
	// glimpseSize is how much of a file tells whether the rest is worth reading. A
	// smaller file is always read whole, whatever it starts with.
	glimpseSize = 64 << 10

	// maxInnerZip bounds a zip inside the release that is searched for keys, and
	// what is unpacked of it.
	maxInnerZip = 32 << 20
)

// insight is what a file's content says of it.
type insight struct {
	err       error
	secret    bool   // it is a copy of the password file or the key's
	key       bool   // it is a key or a keystore, or is a zip that holds one
	keyName   string // in that zip
	checksums bool   // it is a list of files' checksums
	zip       bool
	fontless  bool // that zip holds no font and no further archive
}

// checkContents blocks the steps of files that must not, or cannot, be shipped.
func (s *sealing) checkContents(ctx context.Context) {
	for _, passed := range s.release.Passed {
		if passed.Why == source.CloudPlaceholder {
			s.stop(Obstacle{Kind: NotAFile, Path: passed.Path, Place: placeOf(source.Input{Relative: passed.Relative}), Other: passed.What})
		}
	}

	secrets := readSecrets(s.Secrets)
	look := func(w *batch.Worker, i int) insight {
		if ctx.Err() != nil {
			return insight{}
		}
		return lookInto(w, s.files[i], secrets)
	}
	s.insights = make([]insight, 0, len(s.files))
	batch.InOrder(len(s.files), 1, look, func(found insight) { s.insights = append(s.insights, found) })

	for i, f := range s.files {
		step := &s.part.Steps[i]
		if o, found := s.unshippable(f.Input, s.insights[i], secrets); found {
			step.Obstacles = nil // whatever else is wrong with it, it has to go
			step.block(o)
		}
		if step.Label.Deed != NoLabel && keyfile.HoldsSecret(step.Label.Base) {
			step.block(Obstacle{Kind: PrivateKey, Other: path.Base(LabelEntry(step.Listed, f.Input))})
		}
	}
}

func (s *sealing) unshippable(in source.Input, found insight, secrets []secret) (Obstacle, bool) {
	switch {
	case in.Odd != "":
		return Obstacle{Kind: NotAFile, Other: s.oddity(in)}, true
	case !in.InZip && s.guard.zoneOf(s.guard.resolver.Resolve(in.Name)).isProfile():
		return Obstacle{Kind: InProfile}, true
	case found.key:
		return Obstacle{Kind: PrivateKey, Other: found.keyName}, true
	case found.secret || !in.InZip && isOneOf(in.Name, secrets):
		return Obstacle{Kind: SecretInUse}, true
	case found.err != nil:
		return obstacleInReading(found.err), true
	}
	return Obstacle{}, false
}

// oddity says what a link or a pipe is, as exactly as the search knows it.
func (s *sealing) oddity(in source.Input) string {
	for _, passed := range s.release.Passed {
		if passed.Path == in.Path && passed.StandsIn {
			return passed.What
		}
	}
	return in.Odd
}

// secret is a file that holds the key or the password in use.
type secret struct {
	id      safefile.ID
	content []byte // nil if it can't be read again, as a pipe can't
}

func readSecrets(paths []string) []secret {
	var secrets []secret
	for _, path := range paths {
		if id, exists := safefile.IDOf(path); exists {
			content, _ := safefile.Read(path, glimpseSize)
			secrets = append(secrets, secret{id, content})
		}
	}
	return secrets
}

func isOneOf(path string, secrets []secret) bool {
	if len(secrets) == 0 {
		return false
	}
	id, exists := safefile.IDOf(path)
	for _, s := range secrets {
		if exists && s.id == id {
			return true
		}
	}
	return false
}

// lookInto reads a file that is no font, as far as it could hold a secret.
func lookInto(w *batch.Worker, f *judge.File, secrets []secret) insight {
	if f.Format != "" || f.Odd != "" || f.Err != nil {
		return insight{}
	}
	data, err := source.ReadStart(f.FS, f.Name, glimpseSize)
	if err != nil {
		return insight{err: err}
	}
	isZip := archive.Sniff(data) && source.KindOf(f.Name) != source.Document
	worthReading := isZip && f.State.Size <= maxInnerZip || keyfile.MayHoldSecret(data) && f.State.Size <= certfile.MaxSize
	if len(data) == glimpseSize && worthReading {
		w.Need(2 * f.State.Size)
		if data, err = source.Read(f.FS, f.Name, maxInnerZip); err != nil {
			return insight{err: err}
		}
	}
	if isZip {
		return lookIntoZip(data)
	}

	found := insight{key: keyfile.HoldsSecret(data), checksums: isChecksums(f.Name, data)}
	for _, s := range secrets {
		if len(bytes.TrimSpace(data)) > 0 && bytes.Equal(s.content, data) {
			found.secret = true
		}
	}
	return found
}

// lookIntoZip searches a zip's small files. Of one that is too large or can't be
// read, the note on archives says that nobody has looked.
func lookIntoZip(data []byte) insight {
	zip, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return insight{zip: true}
	}
	found := insight{zip: true, fontless: true}
	budget := int64(maxInnerZip)
	_ = fs.WalkDir(zip, ".", func(name string, entry fs.DirEntry, err error) error { // it only ever stops itself
		if err != nil || !entry.Type().IsRegular() {
			return nil
		}
		kind := source.KindOf(name)
		if kind == source.Font || kind == source.Archive {
			found.fontless = false
			return nil
		}
		if budget <= 0 {
			found.fontless = false
			return fs.SkipAll
		}
		content, _ := source.Read(zip, name, glimpseSize)
		budget -= int64(len(content))
		if keyfile.HoldsSecret(content) {
			found = insight{key: true, keyName: name}
			return fs.SkipAll
		}
		return nil
	})
	return found
}
