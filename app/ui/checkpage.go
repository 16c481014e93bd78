package ui

import (
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
)

// pageMoment changes whenever the window may have changed the page or the catalogue.
type pageMoment struct {
	history   workspace.History
	catalogue string
}

func (w *window) newCheckPage() *dialogs.CheckPage {
	return &dialogs.CheckPage{
		Shell:     w.Shell,
		Signers:   w.signers,
		Catalogue: w.catalogueStore,
		Written:   w.readHistory,
		Changed:   w.pageChanged,
	}
}

// readHistory follows an action that the workspace did not carry out itself.
func (w *window) readHistory() {
	w.Background(func() func() {
		history := w.workspace.ReadHistory()
		return func() {
			w.workspace.History = history
			w.refresh()
		}
	})
}

// pageChanged judges the open files again, since what customers see has changed.
func (w *window) pageChanged() {
	w.workspace.Inspector.OnPage = nil
	if w.page.Published != nil {
		w.workspace.Inspector.OnPage = w.page.Published.Published
	}
	w.workspace.Recheck()
}

// followPage reads the page again after each action, since any Undo may have put an
// earlier one back, and says if it is out of date.
func (w *window) followPage() {
	now := pageMoment{w.workspace.History, w.workspace.CatalogueStamp()}
	if w.pageReadAt != now {
		w.pageReadAt = now
		w.page.Load()
	}
	if w.pageBanner.say(w.page.OutOfDate(), "Publish again…") {
		w.Content().Refresh()
	}
}
