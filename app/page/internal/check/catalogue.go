package check

import (
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// Site is how a check gets at the public releases. Each call may be a download.
type Site struct {
	Part     lookup.Parts
	Identify func(font []byte) (lookup.Match, error) // by its outlines
}

// catalogue is the public releases, as a report.PageCatalogue. It asks the site
// about each thing once.
type catalogue struct {
	site    Site
	foundry string
	index   func() (*lookup.Index, error)

	byHash, byOutlines map[string]report.Recorded // by SHA-256
	byRelease          map[*judge.File]report.Recorded
}

func newCatalogue(site Site, foundry string) *catalogue {
	return &catalogue{
		site:       site,
		foundry:    foundry,
		index:      sync.OnceValues(func() (*lookup.Index, error) { return lookup.Open(site.Part) }),
		byRelease:  map[*judge.File]report.Recorded{},
		byHash:     map[string]report.Recorded{},
		byOutlines: map[string]report.Recorded{},
	}
}

func (c *catalogue) words(match lookup.Match, err error) report.Recorded {
	switch {
	case err != nil:
		return report.Recorded{Failure: err.Error()}
	case match.Kind == lookup.None:
		return report.Recorded{}
	}
	answer := identified.ForCustomer(match, c.foundry)
	return report.Recorded{
		Headline:  answer.Headline,
		Standing:  identified.Standing(match),
		Details:   answer.Details,
		Releases:  match.Releases,
		Withdrawn: match.Withdrawn != "",
	}
}

// holding finds the releases that shipped every one of some files.
func (c *catalogue) holding(hashes ...string) report.Recorded {
	index, err := c.index()
	if err != nil || len(hashes) == 0 {
		return c.words(lookup.Match{Kind: lookup.None}, err)
	}
	return c.words(index.ByHash(hashes[0], hashes[1:]...))
}

func (c *catalogue) File(f *judge.File) report.Recorded {
	if f.SHA256 == "" || f.State.Size == 0 { // a failed download is no release's empty file
		return report.Recorded{}
	}
	if recorded, known := c.byRelease[f]; known {
		return recorded
	}
	if _, asked := c.byHash[f.SHA256]; !asked {
		c.byHash[f.SHA256] = c.holding(f.SHA256)
	}
	return c.byHash[f.SHA256]
}

func (c *catalogue) Outlines(f *judge.File) report.Recorded {
	if _, asked := c.byOutlines[f.SHA256]; !asked {
		c.byOutlines[f.SHA256] = c.words(c.identify(f))
	}
	return c.byOutlines[f.SHA256]
}

func (c *catalogue) identify(f *judge.File) (lookup.Match, error) {
	data, err := source.Read(f.FS, f.Name, sfnt.MaxFileSize)
	if err != nil {
		return lookup.Match{}, err
	}
	return c.site.Identify(data)
}

func (c *catalogue) Zip(release *judge.Release) report.Recorded {
	hash, err := judge.Unread(release.Input).SHA256()
	if err != nil {
		return c.words(lookup.Match{}, err)
	}
	return c.holding(hash)
}

// Release goes by the list if it can, since a later release may hold all the files
// of an earlier one. A release that was recorded before it was sealed has no list.
func (c *catalogue) Release(release *judge.Release) report.Recorded {
	if release.Seal != nil && release.Seal.Status().Intact() {
		if recorded := c.holding(release.Seal.SHA256); recorded.Found() || recorded.Failure != "" {
			return recorded
		}
	}
	fonts := hashesOf(release.Fonts())
	if fonts == nil {
		return report.Recorded{}
	}
	recorded := c.holding(slices.Concat(fonts, hashesOf(release.Files))...)
	for _, f := range release.Fonts() {
		if recorded.Found() || recorded.Failure != "" { // which spares a download for each font
			c.byRelease[f] = recorded
		}
	}
	return recorded
}

func hashesOf(files []*judge.File) (hashes []string) {
	for _, f := range files {
		hashes = append(hashes, f.SHA256)
	}
	return hashes
}
