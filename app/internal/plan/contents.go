package plan

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"path"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/secrets"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
)

// This file keeps out of a release what nobody means to ship.

// largestSecret bounds the file of a key or a password whose copies are looked for.
// A larger key is still known by its form.
const largestSecret = 16 << 10

// insight is what a file's content says of it.
type insight struct {
	secrets.Finding
	err       error
	checksums bool           // it is a list of files' checksums
	standIn   selfcheck.Kind // what it is, in place of what its name promises
}

// checkContents blocks the steps of files that must not, or cannot, be shipped.
func (s *sealing) checkContents(ctx context.Context) {
	standIns := map[string]string{} // what each is, more exactly than "a link"
	for _, passed := range s.release.Passed {
		if passed.StandsIn {
			standIns[passed.Path] = passed.What
		}
		if passed.Why == source.CloudPlaceholder {
			s.stop(Obstacle{Kind: NotAFile, Path: passed.Path, Place: filepath.ToSlash(passed.Relative), Other: passed.What})
		}
	}
	s.allowed = allowanceOf(s.Allow)
	s.checkRepositories()

	ids, copies := readSecrets(s.Secrets)
	search := secrets.New(s.Passwords, copies)
	s.searchFiles(ctx, search)
	for i, f := range s.files {
		step := &s.part.Steps[i]
		in := f.Input
		if in.Odd != "" {
			in.Odd = cmp.Or(standIns[in.Path], in.Odd)
		}
		if o, found := s.unshippable(in, s.insights[i], ids); found {
			step.Obstacles = nil // whatever else is wrong with it, it has to go
			step.block(o)
		} else if o, found := s.unsearched(f.Input, s.insights[i].Finding); found {
			step.block(o)
		}
		if step.Label.Deed == NoLabel {
			continue
		}
		if o, found := secretIn(ctx, search, step.Label.Base); found {
			o.Other = path.Base(LabelEntry(step.Listed, f.Input))
			step.block(o)
		}
	}
	if o, found := secretIn(ctx, search, s.release.Envelope()); found {
		o.Path = s.release.Path
		o.Other = "its comments or headers"
		s.stop(o)
	}
}

// searchFiles searches each file within a budget of its own, on all cores. Those
// that need more then share the release's, in an order that is the same in every
// run. Allowed files come last, so that they take nothing from the others.
func (s *sealing) searchFiles(ctx context.Context, search *secrets.Search) {
	look := func(_ *batch.Worker, i int) insight { return lookInto(ctx, search, s.files[i], 0) }
	s.insights = make([]insight, 0, len(s.files))
	batch.InOrder(len(s.files), 1, look, func(found insight) { s.insights = append(s.insights, found) })

	shared := archive.MaxUnpacked - source.UnpackedSize(s.release.Tree.Files)
	for _, allowed := range []bool{false, true} {
		for i, f := range s.files {
			if s.insights[i].Kind == secrets.OverBudget && s.allows(f.Input) == allowed && shared > 0 {
				s.insights[i] = lookInto(ctx, search, f, shared)
				shared -= s.insights[i].Unpacked
			}
		}
	}
}

// lookInto reads a file whole. more is what it may unpack beyond its own budget.
func lookInto(ctx context.Context, search *secrets.Search, f *judge.File, more int64) (found insight) {
	if f.Odd != "" || f.Err != nil || ctx.Err() != nil {
		return insight{}
	}
	file, err := f.FS.Open(f.Name)
	if err != nil {
		return insight{err: err}
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return insight{err: err}
	}

	var start []byte
	if f.Format == "" {
		start, err = io.ReadAll(io.LimitReader(file, checksumsWithin))
		if err != nil {
			return insight{err: err}
		}
		found.checksums = isChecksums(f.Name, start)
		found.standIn = selfcheck.StandIn(f.Name, start)
	}
	budget := source.FreeToUnpack(f.Input, info.Size()) + more
	found.Finding, found.err = search.In(ctx, f.Name, io.MultiReader(bytes.NewReader(start), file), budget)
	return found
}

func (s *sealing) unshippable(in source.Input, found insight, secretFiles []safefile.ID) (Obstacle, bool) {
	secret, holdsSecret := secretObstacle(found.Finding)
	switch {
	case in.Odd != "":
		return Obstacle{Kind: NotAFile, Other: in.Odd}, true
	case !in.InZip && s.guard.zoneOf(s.guard.resolver.Resolve(in.Name)).isProfile():
		return Obstacle{Kind: InProfile}, true
	case holdsSecret:
		return secret, true
	case !in.InZip && isOneOf(in.Name, secretFiles):
		return Obstacle{Kind: SecretInUse}, true
	case found.err != nil:
		return obstacleInReading(found.err), true
	}
	return Obstacle{}, false
}

func secretObstacle(found secrets.Finding) (Obstacle, bool) {
	switch found.Kind {
	case secrets.Key:
		return Obstacle{Kind: PrivateKey, Other: found.Member}, true
	case secrets.Record:
		return Obstacle{Kind: CatalogueRecord, Other: found.Member}, true
	case secrets.InUse:
		return Obstacle{Kind: SecretInUse, Other: found.Member}, true
	}
	return Obstacle{}, false
}

// secretIn searches what is shipped without being a file of the release.
func secretIn(ctx context.Context, search *secrets.Search, data []byte) (Obstacle, bool) {
	const budget = 64 << 20
	found, _ := search.In(ctx, "", bytes.NewReader(data), budget) // the only error is ctx's
	return secretObstacle(found)
}

// readSecrets returns the IDs of the key's file and the password's, and the
// contents of those that can be read again, as a pipe can't.
func readSecrets(paths []string) (ids []safefile.ID, contents [][]byte) {
	for _, path := range paths {
		if id, exists := safefile.IDOf(path); exists {
			content, _ := safefile.Read(path, largestSecret)
			ids = append(ids, id)
			contents = append(contents, content)
		}
	}
	return ids, contents
}

func isOneOf(path string, ids []safefile.ID) bool {
	if len(ids) == 0 {
		return false
	}
	id, exists := safefile.IDOf(path)
	return exists && slices.Contains(ids, id)
}
