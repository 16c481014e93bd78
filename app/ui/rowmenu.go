package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
)

// showRowMenu shows the right-click menu of the current row.
func (w *window) showRowMenu(at fyne.Position) {
	m := mainMenus{w, &menuBar{shell: w.Shell}} // its own bar, which is dropped with the menu
	widget.ShowPopUpMenuAtPosition(m.rowMenu(), w.Canvas(), at)
}

func (m mainMenus) rowMenu() *fyne.Menu {
	w := m.w
	row := w.workspace.CurrentRow()
	signature, isSigned := report.MainSignature(row.Signed())
	sign := m.command("Sign or Re-sign", nil, m.canAct, func() { w.actions.onChosen(task{action: plan.Sign, afresh: true}) })
	if row.Kind == listing.ReleaseRow {
		sign = m.command("Seal the Release", nil, w.actions.canSeal, w.actions.sealSelected)
	}
	return fyne.NewMenu("",
		m.command("Show in Folder", nil, always, w.showInFolder),
		m.command("Copy Path", nil, always, func() { w.App.Clipboard().SetContent(row.PathOnDisk()) }),
		m.command("View the Signer's Certificate", nil, func() bool { return isSigned }, func() { w.viewer.ShowSigner(row.Signed(), signature) }),
		m.command("Compare With…", nil, w.canCompare, func() { w.compareWith(shell.PickFile) }),
		fyne.NewMenuItemSeparator(),
		sign,
		fyne.NewMenuItemSeparator(),
		m.command("Take Off the List", nil, w.actions.canClose, w.actions.closeChosen))
}

func (m mainMenus) hasCurrentRow() bool { return len(m.w.workspace.Rows()) > 0 }

func (w *window) showInFolder() { w.ShowInFolder(w.workspace.CurrentRow().PathOnDisk()) }
