package workspace

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// fontsAtATime bounds one round of Recognise, so that a large library holds up nothing
// that is opened or changed after it.
const fontsAtATime = 64

// recognition is the state of looking up what is open in the catalogue.
type recognition struct {
	stamp   string // of the catalogue that the list's matches come from
	running bool
	again   bool // something changed while it was
}

// CatalogueStamp changes whenever the catalogue is found to have.
func (w *Workspace) CatalogueStamp() string { return w.recognition.stamp }

// Recognise looks up, with no progress on show, what the list has no match for. If the
// catalogue has changed, whoever changed it, that is everything. It calls Matched if
// there is news.
func (w *Workspace) Recognise() {
	if w.recognition.running {
		w.recognition.again = true
		return
	}
	w.recognition.running = true
	catalogue, before := w.Catalogue(), w.recognition.stamp
	allFonts := w.soonestSeenFirst(listing.Fonts(w.All()))
	allReleases := w.Releases()
	fonts := slices.DeleteFunc(slices.Clone(allFonts), w.HasMatch)
	releases := slices.DeleteFunc(w.Releases(), func(r *listing.Release) bool { return w.RecordOf(r).Known })
	w.Jobs.Background(func() func() {
		stamp := catalogue.Stamp()
		if stamp != before {
			fonts, releases = allFonts, allReleases
		}
		found, err := lookUp(context.Background(), catalogue, fonts, releases, fontsAtATime)
		return func() {
			again := w.recognition.again || slices.ContainsFunc(fonts, found.Lack)
			w.recognition = recognition{stamp: stamp}
			if stamp != before {
				w.ForgetMatches()
				w.ForgetPlans() // which hold a release to the last one
			}
			if stamp != before || len(fonts)+len(releases) > 0 {
				w.Learn(found)
				w.Matched(err)
			}
			if again {
				w.Recognise()
			}
		}
	})
}

func (w *Workspace) soonestSeenFirst(fonts []*judge.File) []*judge.File {
	current := w.Current()
	var first, rest []*judge.File
	for _, f := range fonts {
		if f == current || f.Root == "" {
			first = append(first, f)
		} else {
			rest = append(rest, f)
		}
	}
	return append(first, rest...)
}

// lookUp reads at most so many fonts. Each of those and each release gets an entry, even
// with an error, unless ctx ends.
func lookUp(
	ctx context.Context, catalogue store.Store, fonts []*judge.File, releases []*listing.Release, most int,
) (listing.Matches, error) {
	found := listing.Matches{Files: map[string]*lookup.Match{}, Releases: map[*listing.Release]*lookup.Match{}}
	if len(fonts)+len(releases) == 0 {
		return found, nil
	}
	opened, err := catalogue.Open()
	if err != nil || opened.IsEmpty() {
		for _, f := range fonts {
			found.Files[f.SHA256] = nil
		}
		for _, r := range releases {
			found.Releases[r] = nil
		}
		return found, err
	}
	for _, r := range releases {
		found.Releases[r] = shippedIn(opened.Index, r)
	}
	fonts = fonts[:min(len(fonts), most)]
	inputs := make([]source.Input, len(fonts))
	for i, f := range fonts {
		inputs[i] = f.Input
	}
	next := 0
	store.Identify(ctx, opened.Index, inputs, func(result store.Identified) {
		if result.Err != nil {
			result.Match.Unread = result.Err.Error()
		}
		found.Files[fonts[next].SHA256] = &result.Match
		next++
	})
	return found, nil
}

// shippedIn finds the releases that have every file of one that is open, or gives nil.
func shippedIn(index *lookup.Index, r *listing.Release) *lookup.Match {
	if r.Differs() || len(r.Fonts()) == 0 {
		return nil
	}
	var hashes []string
	for _, f := range r.All() {
		if f.SHA256 != "" {
			hashes = append(hashes, f.SHA256)
		}
	}
	match, err := index.ByHash(r.Fonts()[0].SHA256, hashes...)
	if err != nil {
		return nil
	}
	return &match
}

// Record adds a release to the catalogue, as one action for Undo. With withSeal, that
// is the action that has just sealed it.
func (w *Workspace) Record(addition store.Addition, withSeal bool, done func(store.Added, error)) {
	var added store.Added
	w.editCatalogue("Recording "+store.NameOf(addition.Path), func(j *judging, catalogue store.Store) (err error) {
		addition.Progress = j.Count
		if withSeal {
			catalogue.Following = addition.Path
		}
		added, err = catalogue.Add(j.Context(), addition)
		return err
	}, func(err error) { done(added, err) })
}

// EditCatalogue makes any other change to it.
func (w *Workspace) EditCatalogue(edit func(store.Store) error, done func(error)) {
	work := func(_ *judging, catalogue store.Store) error { return edit(catalogue) }
	w.editCatalogue("Changing the catalogue", work, done)
}

func (w *Workspace) editCatalogue(doing string, edit func(*judging, store.Store) error, done func(error)) {
	var err error
	catalogue := w.Catalogue()
	nothing := func(*judging) scope { return scope{} }
	w.write(doing, nothing, func(j *judging) { err = edit(j, catalogue) }, func() { done(err) })
}
