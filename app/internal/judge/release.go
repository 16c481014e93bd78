package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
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

	Seal  *File   // the list, by its label; nil unless one seal covers all of the release
	Files []*File // the other files that were judged; Tree.Others has the rest

	// Parts are the sealed folders inside a release that no one seal covers, such as
	// a shop's zip of two families. Uncovered are the files outside them all.
	Parts     []*Release
	Uncovered []string

	// How the files differ from the list, or from the parts' lists. These and
	// Uncovered are paths from the top, with slashes.
	Changed, Missing, Added []string

	// Failing are the files that are as listed, but that no list can make good: they
	// are damaged or unreadable, or have a revoked signature or a broken label.
	Failing []*File

	// ByOthers are the fonts that are as listed and pass by themselves, but under
	// another signer than the seal's.
	ByOthers []*File
}

// Release judges a tree that ReleaseSearch found, and hands each file to step,
// which may be nil, as Inspect would.
func (ins *Inspector) Release(ctx context.Context, tree *source.Tree, step func(*File)) *Release {
	return ins.release(ctx, tree, lists{}, step)
}

// Releases judges trees one at a time. A list that several of them lie under is
// judged once.
func (ins *Inspector) Releases(ctx context.Context, trees iter.Seq[*source.Tree], emit func(*Release)) {
	shared := lists{}
	for tree := range trees {
		if len(tree.Seals) > 0 {
			shared = lists{} // its own lists serve no other tree, and must not pile up
		}
		emit(ins.release(ctx, tree, shared, nil))
	}
}

func (ins *Inspector) release(ctx context.Context, tree *source.Tree, lists lists, step func(*File)) *Release {
	r := &Release{Tree: tree, Problem: tree.Err}
	if r.Problem != nil {
		return r
	}
	ins.inspectAll(ctx, tree.Inputs, lists, func(f *File) {
		if errors.Is(f.Damage, source.ErrOverBudget) {
			r.Problem = f.Damage
			return
		}
		r.add(f)
		if step != nil {
			step(f)
		}
	})
	r.Problem = cmp.Or(ctx.Err(), r.Problem)
	r.conclude()
	return r
}

// ReleaseOf is Inspector.Release for a tree whose inputs are among some files that
// have been judged already.
func ReleaseOf(tree *source.Tree, judged []*File) *Release {
	r := &Release{Tree: tree, Problem: tree.Err}
	for _, f := range judged {
		if f.Root == tree.Path {
			r.add(f)
		}
	}
	r.conclude()
	return r
}

// conclude holds the files, once all are judged, to the release's seals.
func (r *Release) conclude() {
	switch {
	case r.Problem != nil || len(r.Seals) == 0:
		return
	case r.Sealed:
		r.holdToList()
	default:
		r.divide()
	}
	if r.Problem == nil {
		r.Problem = r.Check()
	}
}

func (r *Release) add(f *File) {
	if r.Sealed && f.Name == r.Tree.Seal {
		r.Seal = f
	} else {
		r.Files = append(r.Files, f)
	}
}

// divide judges each sealed folder as a release of its own.
func (r *Release) divide() {
	byList := map[string]*Release{}
	for _, tree := range r.Tree.Parts() {
		part := &Release{Tree: tree}
		r.Parts = append(r.Parts, part)
		byList[tree.Seal] = part
	}
	for _, f := range r.Files {
		if part := byList[f.List]; part != nil {
			part.add(f)
		}
	}
	for _, part := range r.Parts {
		part.holdToList()
		r.Changed = append(r.Changed, part.Changed...)
		r.Missing = append(r.Missing, part.Missing...)
		r.Added = append(r.Added, part.Added...)
		r.Failing = append(r.Failing, part.Failing...)
	}
	for _, in := range r.Tree.Uncovered() {
		r.Uncovered = append(r.Uncovered, in.Place())
	}
	slices.Sort(r.Uncovered)
}

// holdToList compares a sealed release with its list, if that can be done.
func (r *Release) holdToList() {
	switch {
	case r.Seal == nil:
		r.Problem = source.NewFault(errors.New("its list, " + sums.Name + ", or that list's label is not a file"))
	case r.Seal.Gone():
		r.Missing = []string{r.Seal.Place()}
	case r.Seals[0].Err != nil:
		r.Problem = source.NewFault(fmt.Errorf("its list, %s, can't be used: %w", sums.Name, r.Seals[0].Err))
	case r.Seal.Status() == dsig.Modified && r.Seal.Cause != LineEnds:
		r.disregardList()
	default:
		r.compare()
	}
}

// disregardList is compare for a list that was edited. A file that differs from such
// a list may well be the one that was sealed, so only its own signature counts.
func (r *Release) disregardList() {
	for _, f := range r.All() {
		name := f.Place()
		switch {
		case f.Gone():
		case f.Status() == dsig.Modified:
			r.Changed = append(r.Changed, name)
		case !f.UnderBrokenSeal() && f.failsAlone():
			r.Failing = append(r.Failing, f)
		}
	}
}

func (r *Release) compare() {
	if r.Seal.Status() == dsig.Modified {
		r.Changed = append(r.Changed, r.Seal.Place())
	}
	sealers := LabelChains(r.Seal.Label)
	for _, f := range r.Files {
		name := f.Place()
		switch {
		case f.Unreadable:
			r.Failing = append(r.Failing, f)
		case f.Gone() && f.Listed == "": // its label is among the added
		case f.Gone():
			r.Missing = append(r.Missing, name)
		case f.Listed == "" || f.List != r.Tree.Seal:
			r.Added = append(r.Added, name)
		case f.Differs || f.SHA256 == "":
			r.Changed = append(r.Changed, name)
		case f.ByList && f.ByLabel():
		case f.failsAlone():
			r.Failing = append(r.Failing, f)
		case f.Sealed != nil && !f.VouchedForBy(sealers):
			r.ByOthers = append(r.ByOthers, f)
		}
	}
	for _, in := range r.Others {
		if in.Name != r.Seal.LabelName() {
			r.Added = append(r.Added, in.Place())
		}
	}
	slices.Sort(r.Added)
}

// failsAlone reports whether a file's own verdict counts against its release.
func (f *File) failsAlone() bool {
	status := f.Status()
	return f.Damage != nil || IsSigned(status) && status != dsig.Trusted && status != dsig.Untrusted
}

// Without returns the release as it is if some of its Missing were only left unchecked.
func (r *Release) Without(unchecked map[string]bool) *Release {
	part := *r
	isUnchecked := func(name string) bool { return unchecked[sums.Key(name)] }
	part.Missing = slices.DeleteFunc(slices.Clone(r.Missing), isUnchecked)
	part.Files = slices.DeleteFunc(slices.Clone(r.Files), func(f *File) bool {
		return f.Gone() && isUnchecked(f.Place())
	})
	return &part
}

// Differs reports whether a file is changed, missing or added.
func (r *Release) Differs() bool { return len(r.Changed)+len(r.Missing)+len(r.Added) > 0 }

// Status returns the release's one verdict, which is its list's unless something
// differs from that or is among the Failing.
func (r *Release) Status() dsig.Status {
	switch {
	case r.Problem != nil:
		return dsig.Malformed
	case r.Seal == nil:
		return r.statusOfParts()
	case r.Differs():
		return dsig.Modified
	}
	worst := r.Seal.Status()
	for _, f := range r.Failing {
		status := f.Status()
		if !IsSigned(status) {
			status = dsig.Malformed // an unsigned font fails only by being damaged
		}
		if status.Compare(worst) < 0 {
			worst = status
		}
	}
	return worst
}

// statusOfParts is Unsigned at best: nobody has said that the parts, however good,
// belong together.
func (r *Release) statusOfParts() dsig.Status {
	worst := dsig.Unsigned
	for _, part := range r.Parts {
		status := part.Status()
		if status != dsig.Untrusted && status.Compare(worst) < 0 {
			worst = status
		}
	}
	return worst
}

// WrongSigner reports whether the seal, or a part's, is intact but not by one of
// Inspector.Required.
func (r *Release) WrongSigner() bool {
	return r.Seal != nil && r.Seal.WrongSigner || slices.ContainsFunc(r.Parts, (*Release).WrongSigner)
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
