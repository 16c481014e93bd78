package judge

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
)

// ReleaseSearch finds every file of a release, sealed or not. Of a release with no
// seal, it takes as inputs only the fonts and the labelled files.
var ReleaseSearch = source.Search{Verifying: true, Whole: true}

// Release is a folder or a zip, judged as one thing. It never changes.
type Release struct {
	*source.Tree
	Problem error // why it could not be judged whole

	Seal  *File   // the list, by its label; nil if the release has none
	Files []*File // the other files that were judged; Tree.Others has the rest

	// How the files differ from the list, by their paths from the top, with slashes.
	Changed, Missing, Added []string

	// Failing are the files that are as listed, but are not trusted on their own
	// account, such as a font that nobody signed.
	Failing []*File
}

// Release judges a tree that ReleaseSearch found, and hands each file to step,
// which may be nil, as Inspect would.
func (b *Bench) Release(ctx context.Context, tree *source.Tree, step func(*File)) *Release {
	r := &Release{Tree: tree, Problem: tree.Err}
	if r.Problem != nil {
		return r
	}
	b.Inspect(ctx, tree.Inputs, func(f *File) {
		if tree.Sealed && f.Name == tree.Seal {
			r.Seal = f
		} else {
			r.Files = append(r.Files, f)
		}
		if step != nil {
			step(f)
		}
	})
	switch r.Problem = ctx.Err(); {
	case r.Problem != nil || !tree.Sealed:
	case r.Seal == nil:
		r.Problem = source.NewFault(errors.New("its list, " + sums.Name + ", or that list's label is not a file"))
	case r.Seal.Gone():
		r.Missing = []string{filepath.ToSlash(r.Seal.Relative)}
	case tree.Seals[0].Err != nil:
		r.Problem = source.NewFault(fmt.Errorf("its list, %s, can't be used: %w", sums.Name, tree.Seals[0].Err))
	default:
		r.compare()
		r.Problem = tree.Check()
	}
	return r
}

func (r *Release) compare() {
	if r.Seal.Status() == dsig.Modified {
		r.Changed = append(r.Changed, filepath.ToSlash(r.Seal.Relative))
	}
	for _, f := range r.Files {
		switch name := filepath.ToSlash(f.Relative); {
		case f.Unreadable:
			r.Failing = append(r.Failing, f)
		case f.Gone() && f.Listed == "": // its label is among the added
		case f.Gone():
			r.Missing = append(r.Missing, name)
		case f.Listed == "" || f.List != r.Tree.Seal:
			r.Added = append(r.Added, name)
		case f.Differs || f.SHA256 == "":
			r.Changed = append(r.Changed, name)
		case f.Status() != dsig.Trusted && (!f.ByList || !f.ByLabel()):
			r.Failing = append(r.Failing, f)
		}
	}
	for _, in := range r.Others {
		if in.Name != r.Seal.LabelName() {
			r.Added = append(r.Added, filepath.ToSlash(in.Relative))
		}
	}
	slices.Sort(r.Added)
}

// Differs reports whether a file is changed, missing or added.
func (r *Release) Differs() bool { return len(r.Changed)+len(r.Missing)+len(r.Added) > 0 }

// Status returns the release's one verdict. It is Trusted only if the seal is,
// every font is, and nothing differs from the list.
func (r *Release) Status() dsig.Status {
	switch {
	case r.Problem != nil:
		return dsig.Malformed
	case r.Seal == nil:
		return dsig.Unsigned
	case r.Differs():
		return dsig.Modified
	}
	worst := r.Seal.Status()
	for _, f := range r.Failing {
		status := f.Status()
		if !IsSigned(status) {
			status = dsig.Untrusted // the release is signed, but not all of it
		}
		if status.Compare(worst) < 0 {
			worst = status
		}
	}
	return worst
}

// All returns the seal, if there is one, and the files.
func (r *Release) All() []*File {
	if r.Seal == nil {
		return r.Files
	}
	return append([]*File{r.Seal}, r.Files...)
}

// Fonts returns the files that are there and are fonts, sound or not.
func (r *Release) Fonts() []*File {
	return slices.DeleteFunc(slices.Clone(r.Files), func(f *File) bool { return f.Foreign() || f.Gone() })
}

// OtherFiles counts the files that are there and are neither fonts nor the seal.
func (r *Release) OtherFiles() (n int) {
	for _, f := range r.Files {
		if f.Foreign() && !f.Gone() {
			n++
		}
	}
	for _, in := range r.Others {
		if in.Name != r.Tree.Seal+source.LabelExtension {
			n++
		}
	}
	return n
}

// Stale reports whether the release has changed since it was judged. It opens no
// file, and may run on any goroutine.
func (r *Release) Stale() bool {
	return r.Outdated() || !r.Zip && slices.ContainsFunc(r.All(), func(f *File) bool { return f.Err == nil && f.StateNow() != f.State })
}
