package ui

import (
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
)

// This file seals what is selected: a release, a part of one, or several.

// canSeal leaves it to the plan to say what is in the way.
func (a *actions) canSeal() bool { return len(a.workspace.Portions()) > 0 && !a.Jobs.Busy() }

// sealSelected works in place.
func (a *actions) sealSelected() {
	portions := a.workspace.Portions()
	sealAll := func() {
		if len(portions) == 1 {
			a.seal(portions[0].Release)
			return
		}
		var tasks []task
		for _, p := range portions {
			tasks = append(tasks, a.sealing(p.Release))
		}
		a.perform(tasks...)
	}
	if slices.ContainsFunc(portions, listing.Portion.IsPart) {
		dialogs.AskAboutSealingAPart(a.Shell, portions, sealAll, a.saveSealedCopy)
	} else {
		sealAll()
	}
}

func (a *actions) saveSealedCopy() {
	portions := a.workspace.Portions()
	if len(portions) == 0 {
		return
	}
	choice := dialogs.NewPortionChoice(portions)
	save := func(out func(*listing.Release) string) {
		var tasks []task
		for _, p := range portions {
			if r := a.workspace.ReleaseAt(p.Release.Path); r != nil { // as it is by now
				t := a.sealing(r)
				t.out = out(r)
				t.only = choice.Places(p)
				tasks = append(tasks, t)
			}
		}
		a.perform(tasks...)
	}
	first := portions[0].Release
	if len(portions) == 1 {
		dialogs.AskWhereSealedCopyGoes(a.Shell, first.Release, choice, a.recordTick(), func(out string) {
			save(func(*listing.Release) string { return out })
		})
		return
	}
	dialogs.AskWhereZipsGo(a.Shell, a.zipFolder(first), choice, a.recordTick(), func(folder string) {
		save(func(r *listing.Release) string { return zipIn(folder, r) })
	})
}

func zipIn(folder string, r *listing.Release) string {
	return filepath.Join(folder, plan.ZipNameFor(r.Release))
}

// zipFolder is where the zips go of a release and of those that are selected after it.
func (a *actions) zipFolder(first *listing.Release) string {
	parent := filepath.Dir(first.Path)
	if chosen, ok := a.zipFolders[parent]; ok {
		return chosen
	}
	return filepath.Join(parent, "Sealed")
}

func (a *actions) setZipFolder(parent, folder string) {
	if a.zipFolders == nil {
		a.zipFolders = map[string]string{}
	}
	a.zipFolders[parent] = folder
}

func (a *actions) chooseZipFolder(first *listing.Release) {
	a.Choose(shell.Pick{Kind: shell.PickFolder, Title: "Choose a folder for the zips"}, func(folder string) {
		a.setZipFolder(filepath.Dir(first.Path), folder)
		a.Refresh()
	})
}

// zipping returns the tasks that seal each of several releases into a zip.
func (a *actions) zipping(releases []*listing.Release) (tasks []task) {
	for _, r := range releases {
		t := a.sealing(r)
		t.out = zipIn(a.zipFolder(releases[0]), r)
		tasks = append(tasks, t)
	}
	return tasks
}

// previewZips returns nil while the plans are being made.
func (a *actions) previewZips(releases []*listing.Release) listing.Shipment {
	orders, _ := a.orders(a.zipping(releases)) // the click reports a fault in the settings
	return a.workspace.PreviewAll(orders)
}

// zipsOffer is for releases whose plans the pane is showing.
func (a *actions) zipsOffer(releases []*listing.Release) offer {
	plans := a.previewZips(releases)
	if plans == nil {
		return offer{}
	}
	tasks := a.zipping(releases)
	for i, p := range plans {
		tasks[i].seen = seenInPane(p)
		tasks[i].seenStopped = len(p.Obstacles()) > 0
	}
	return offer{plans.Offer(), func() { a.perform(tasks...) }}
}

func (a *actions) canSplit() bool {
	r := a.workspace.Whole()
	return r != nil && len(r.Library.Members) > 0 && !a.Jobs.Busy()
}

// split opens each family of the current library as a release. Their zips go beside
// the library, which would otherwise hold them too.
func (a *actions) split() {
	if !a.canSplit() {
		return
	}
	library := a.workspace.Whole()
	a.setZipFolder(library.Path, library.Path+" sealed")
	a.workspace.CloseRelease(library)
	a.workspace.Open(library.Library.Members, func(bool) {
		a.workspace.SelectReleases(library.Library.Members)
	})
}
