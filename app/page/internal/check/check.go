// Package check is the check page's work on what a customer chose. It knows no
// browser, so that it can be tested without one.
package check

import (
	"context"
	"strings"

	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Check is the work on all that was chosen at once.
type Check struct {
	Progress func(done, total int)
	Show     func(report.PageResult)

	inspector   judge.Inspector
	words       report.Page
	done, total int
	results     []report.PageResult
	sealed      map[string]*judge.File // the trusted files of the sealed releases, by SHA-256
}

// New returns a check against what a foundry has published. Set its two functions.
func New(foundry *checkpage.Foundry, site Site) (*Check, error) {
	pool, err := foundry.Pool()
	published := func(s dsig.Signature) bool {
		if s.Certificate != nil && !s.Status.Intact() { // verifying stopped before it came to the chain
			s.Chain = pool.Chain(s.Certificate, s.Certificates, trust.CodeSigning, s.Certificate.NotBefore)
		}
		return foundry.Published(s)
	}
	words := report.Page{Foundry: foundry.Name, Published: published}
	if foundry.Catalogue != "" {
		words.Catalogue = newCatalogue(site, foundry.Name)
	}
	return &Check{
		inspector: judge.Inspector{Roots: func() *trust.Pool { return pool }, Hashes: true},
		words:     words,
		sealed:    map[string]*judge.File{},
	}, err
}

// Summary sums up the results that were shown.
func (c *Check) Summary() string { return c.words.Summary(c.results) }

// Judge shows one result for each folder and zip, one for a seal with the files
// that it lists, and one for each other file. No two items may have one name.
func (c *Check) Judge(ctx context.Context, items []Item) {
	a := arrange(items)
	if a.release != nil {
		c.judgeArranged(ctx, a)
	}
	var names []string
	for _, item := range a.others {
		names = append(names, item.Name)
	}
	found := c.find(ctx, a.others, names)
	for _, tree := range found.Trees {
		c.show(c.words.Release(c.release(ctx, tree)))
	}
	c.inspector.Inspect(ctx, looseInputs(found), func(f *judge.File) {
		c.step(f)
		c.show(c.wordLoose(f))
	})
}

func (c *Check) judgeArranged(ctx context.Context, a arrangement) {
	release := c.release(ctx, c.find(ctx, a.release, []string{"."}).Tree())
	if len(a.notChosen) == 0 {
		c.show(c.words.Release(release))
		return
	}
	unchecked := map[string]bool{}
	for _, name := range a.notChosen {
		unchecked[sums.Key(name)] = true
	}
	c.show(c.words.Part(release.Without(unchecked), a.notChosen))
}

// find searches items as "verify" does its arguments.
func (c *Check) find(ctx context.Context, items []Item, names []string) source.Found {
	search := judge.ReleaseSearch
	search.Labelled = true
	found := search.FindIn(ctx, folderOf(items), names)
	c.total += len(found.Inputs)
	return found
}

// release judges a folder or a zip, and notes the files that its seals vouch for.
func (c *Check) release(ctx context.Context, tree *source.Tree) *judge.Release {
	release := c.inspector.Release(ctx, tree, c.step)
	if release.Problem == nil && release.Seal == nil {
		release.Problem = tree.Check() // the page vouches for its fonts as a whole
	}
	for _, f := range release.Files {
		if release.Problem == nil && f.Sealed != nil && f.Status() == dsig.Trusted {
			c.sealed[f.SHA256] = f
			c.words.BesideSeal = true
		}
	}
	return release
}

// looseInputs returns the files that lie in no folder or zip, each once.
func looseInputs(found source.Found) (loose []source.Input) {
	// A label and its file both stand for the file, and an empty or damaged tree for itself.
	seen := map[string]bool{}
	for _, tree := range found.Trees {
		seen[tree.Name] = true
	}
	for _, in := range found.Inputs {
		if in.Root == "" && !seen[in.Name] {
			seen[in.Name] = true
			loose = append(loose, in)
		}
	}
	return loose
}

func (c *Check) wordLoose(f *judge.File) report.PageResult {
	twin := c.sealed[f.SHA256]
	switch {
	case isListsLabel(f.Name) && f.Label == nil:
		return report.LoneLabel(f.Path, sums.Name)
	case isList(f.Name) && f.Label == nil:
		return report.LoneList(f.Path)
	case f.Err != nil && source.HasExtension(f.Name, source.LabelExtension):
		return report.LoneLabel(f.Path, f.Name[:strings.LastIndexByte(f.Name, '.')])
	case twin != nil && f.Status() != dsig.Trusted && f.Label == nil:
		return c.words.Twin(f, twin)
	}
	return c.words.File(f)
}

func (c *Check) step(*judge.File) {
	c.done++
	c.Progress(c.done, c.total)
}

func (c *Check) show(result report.PageResult) {
	c.results = append(c.results, result)
	c.Show(result)
}
