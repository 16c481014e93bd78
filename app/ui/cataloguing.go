package ui

import (
	"slices"

	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// This file joins the catalogue to the window.

// catalogueStore is the catalogue that the settings name.
func (w *window) catalogueStore() store.Store {
	s := store.Store{Folder: w.Settings.Catalogue}
	s.Profile = w.Profile
	return s
}

// matched follows the catalogue's answers, or its failure to give any.
func (w *window) matched(err error) {
	if err != nil {
		w.Status.Say(text.Sentence(err.Error()), nil)
	}
	w.refresh()
}

// toggleCatalogue turns from the open files to the catalogue, or back.
func (w *window) toggleCatalogue() {
	if w.catalogue != nil {
		w.closeCatalogue()
		return
	}
	w.catalogue = newCatalogueView(w.actions.catalogue())
	w.catalogue.current = w.lastFamily
	w.workspace.Recognise()
	w.refresh()
	w.Canvas().Unfocus() // so that the arrow keys choose a family
}

func (w *window) closeCatalogue() {
	if w.catalogue != nil {
		w.lastFamily = w.catalogue.current
		w.catalogue = nil
		w.refresh()
	}
}

// takesAsShipped reports whether a drop is for the catalogue. A font is never a release,
// so whoever drops one wants to know what it is.
func (w *window) takesAsShipped(paths []string) bool {
	return w.catalogue != nil && !slices.ContainsFunc(paths, source.HasFontName)
}

func (a *actions) catalogue() dialogs.Catalogue {
	return dialogs.Catalogue{Shell: a.Shell, Workspace: a.workspace}
}

// recordTick is ticked until the user takes the tick away, as when sealing drafts.
func (a *actions) recordTick() *widget.Check {
	tick := widgets.Checkbox(dialogs.RecordAsShipped+", in the catalogue", !a.sealsDrafts)
	tick.OnChanged = func(record bool) { a.sealsDrafts = !record }
	return tick
}

// recordZips records the zips that were saved as sealed copies, if the tick is there.
func (a *actions) recordZips(results []dialogs.Result) {
	var zips []string
	for _, r := range results {
		if r.Report.Sealed && r.Plan.Request.Out != "" && source.HasExtension(r.Plan.Destination, ".zip") {
			zips = append(zips, r.Plan.Destination)
		}
	}
	if len(zips) > 0 && !a.sealsDrafts {
		a.catalogue().RecordSealed(zips)
	}
}
