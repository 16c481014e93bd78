package plan

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// planFiles plans any action but Seal.
func (m *maker) planFiles(ctx context.Context, subject Subject) {
	if m.Out != "" && !m.checkOutFolder() {
		return
	}
	files := subject.Files
	if m.Action == Timestamp {
		files = m.withSeals(files)
	}
	m.protectOriginals(inputsOf(files))
	loose, zips := m.itemsFor(files)

	parts := []Part{{Form: OneByOne, Steps: m.decideAll(ctx, loose)}}
	for _, zip := range zips {
		parts = append(parts, m.planZip(ctx, zip, subject.Trees))
	}
	m.plan.Parts = parts
	m.nameSubject()
	m.checkCopies()
	m.protectSeals(ctx)
	m.plan.Parts = slices.DeleteFunc(m.plan.Parts, func(part Part) bool { return len(part.AllSteps()) == 0 })
}

func inputsOf(files []*judge.File) []source.Input {
	inputs := make([]source.Input, len(files))
	for i, f := range files {
		inputs[i] = f.Input
	}
	return inputs
}

// unopened stands for a file that nobody has judged, and that is only ever listed,
// copied or labelled.
func unopened(in source.Input) *judge.File {
	in.Plain = true
	return &judge.File{Input: in, State: in.StateNow()}
}

// nameSubject fills in the plan's Path and Destination.
func (m *maker) nameSubject() {
	paths := map[string]bool{}
	steps := m.plan.Steps()
	for _, step := range steps {
		if step.File.Root != "" {
			paths[step.File.Root] = true
		} else {
			paths[step.File.Path] = true
		}
	}
	if len(paths) == 1 {
		for path := range paths {
			m.plan.Path = path
		}
	}
	if len(steps) == 1 {
		m.plan.Path = steps[0].File.Path
	}
	m.plan.Destination = m.plan.Path
	if m.Out != "" {
		m.plan.Destination = m.Out
	}
}

// withSeals adds the list of each sealed file that stays with its seal, since the
// time stamp goes there. It takes out the labels, which go with their files.
func (m *maker) withSeals(files []*judge.File) []*judge.File {
	present := map[string]bool{}
	labels := map[string]bool{}
	for _, f := range files {
		present[f.Path] = true
		labels[f.Input.LabelPath()] = true
	}
	all := slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return labels[f.Path] })
	for _, f := range files {
		list := f.ListInput()
		if isAsListed(f) && !present[list.Path] && (m.Out == "" || f.InZip) {
			present[list.Path] = true
			all = append(all, unopened(list))
		}
	}
	return all
}

func isAsListed(f *judge.File) bool { return f.Listed != "" && !f.Differs }

// zipItem is a zip on disk, with the files in it that the request is about.
type zipItem struct {
	site
	entries []*judge.File
}

// sameWork is equal for two names whose steps would do the same. Hard links are
// apart, since a new version of one is not the other's. Each copy is work of its
// own, and so is each label that is a file's signature.
type sameWork struct {
	file  folderEntry
	label folderEntry
	copy  string
}

// folderEntry is equal for every spelling of one name in one folder.
type folderEntry struct {
	folder, file safefile.ID
	name         string
}

func entryAt(resolved string) folderEntry {
	file, exists := safefile.IDOf(resolved)
	if !exists {
		return folderEntry{name: source.Fold(resolved)}
	}
	folder, _ := safefile.IDOf(filepath.Dir(resolved))
	return folderEntry{folder, file, source.Fold(filepath.Base(resolved))}
}

func (m *maker) workAt(at site) sameWork {
	work := sameWork{file: entryAt(m.guard.resolver.Resolve(at.in.Name))}
	switch {
	case at.copied:
		work.copy = at.in.Relative
	case m.Action == Label || source.HasExtension(at.in.Name, ".woff2"):
		work.label = entryAt(at.labelTo.Resolved)
	}
	return work
}

// itemsFor gives each file one item, however often it was named, and gathers the
// entries of each zip.
func (m *maker) itemsFor(files []*judge.File) (loose []item, zips []*zipItem) {
	lists := listsAmong(files)
	placed := map[sameWork]int{}
	zipOf := map[sameWork]*zipItem{}
	zipAt := map[string]*zipItem{} // by the path that it was named by
	for _, f := range files {
		if f.InZip {
			if zipAt[f.Root] == nil {
				at := m.siteFor(onDisk(f.Input))
				work := m.workAt(at)
				if zipOf[work] == nil {
					zipOf[work] = &zipItem{site: at}
					zips = append(zips, zipOf[work])
				}
				zipAt[f.Root] = zipOf[work]
			}
			zipAt[f.Root].entries = append(zipAt[f.Root].entries, f)
			continue
		}

		in := f.Input
		if in.Root == "" {
			in.Label = "" // a label under another name only pointed to the file
		}
		at := m.siteFor(in)
		work := m.workAt(at)
		if first, known := placed[work]; known {
			loose[first].addLink(at)
			continue
		}
		placed[work] = len(loose)
		it := item{file: f, site: at, among: f.InFolder || m.Among, sealed: isAsListed(f) && lists[f.ListInput().Path]}
		if m.Out == "" && at.to.Resolved+source.LabelExtension != at.labelTo.Resolved {
			it.addLink(m.siteFor(source.OnDisk(at.to.Resolved))) // the file that a link leads to
		}
		loose = append(loose, it)
	}
	return loose, zips
}

// listsAmong returns the paths of the files that are a release's list.
func listsAmong(files []*judge.File) map[string]bool {
	lists := map[string]bool{}
	for _, f := range files {
		if f.IsList() {
			lists[f.Path] = true
		}
	}
	return lists
}

// addLink takes in another name for the item's file, if that has a label of its own.
func (it *item) addLink(other site) {
	sameLabel := func(at site) bool { return at.labelTo.Resolved == other.labelTo.Resolved }
	if other.labelTo.then != nil && !sameLabel(it.site) && !slices.ContainsFunc(it.links, sameLabel) {
		it.links = append(it.links, other)
	}
}
