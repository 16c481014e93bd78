package dialogs

import (
	"fmt"
	"runtime"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/rootlist"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// trustedListHeight is as much as a window of the starting size has room for.
const trustedListHeight = 340

// trustedDialog lists the certificates that the user added or fetched.
type trustedDialog struct {
	*Trust
	all   []rootlist.Entry
	found []rootlist.Entry // those that the search lets through
	at    int              // the selected one of found

	sheet       *widgets.Sheet
	search      *widgets.Entry
	count       *widget.RichText
	list        *widget.List
	fingerprint *widget.RichText
	remove      *widgets.Button
}

// ManageTrust shows the trusted certificates, to search them and to remove some.
func (t *Trust) ManageTrust() { t.showTrusted("") }

func (t *Trust) showTrusted(query string) {
	t.Background(func() func() {
		added, err := t.store.List()
		microsoft, _ := t.store.Microsoft() // List has the error
		entries := rootlist.Sorted(added)
		return func() {
			if t.Failed("The trusted certificates can't be read", err) {
				return
			}
			t.Microsoft = microsoft
			d := &trustedDialog{Trust: t, all: entries}
			d.show(query)
		}
	})
}

func (d *trustedDialog) show(query string) {
	summary := "FontSeal trusts " + text.Count(len(d.all), "certificate") + " that you added or fetched. "
	if runtime.GOOS == "windows" {
		summary += "It also trusts the roots that Windows has for signed software. "
	}
	s := d.NewSheet("Trusted certificates", "Close", widgets.Paragraph(summary+d.Microsoft.Age()))
	d.sheet = s
	if d.Microsoft.Fetched() {
		s.WithExtra("Refresh Microsoft's roots", s.Closing(d.Fetch))
	} else {
		s.WithExtra("Get Microsoft's roots…", s.Closing(d.OfferMicrosoftRoots))
	}
	if slices.ContainsFunc(d.all, rootlist.Entry.IsMicrosofts) {
		s.WithExtra("Remove all of Microsoft's", func() { d.stopTrusting(roots.Root.IsMicrosofts) })
	}
	s.WithExtra("Import a file…", s.Closing(d.ImportRoots))
	if len(d.all) == 0 {
		s.Show(nil)
		return
	}
	s.Width = widgets.WideSheetWidth
	s.Body.Add(d.newBrowser(query))
	d.find(query)
	s.Show(d.search)
}

// newBrowser returns the search field, the list and the selected one's fingerprint.
func (d *trustedDialog) newBrowser(query string) fyne.CanvasObject {
	d.search = d.Entry("Find by name, owner, source or fingerprint", query)
	d.search.OnChanged = d.find
	d.search.OnSubmitted = d.find
	d.count = widgets.OneLine(widgets.Muted(""))
	d.fingerprint = widgets.OneLine(widgets.Muted(""))
	d.remove = d.Button("Stop trusting this one", func() { d.stopTrusting(d.found[d.at].Same) })

	d.list = widget.NewList(
		func() int { return len(d.found) },
		func() fyne.CanvasObject { return widgets.NewCells(0, 160, 200) },
		func(at widget.ListItemID, row fyne.CanvasObject) {
			if cells, ok := row.(*widgets.Cells); ok {
				e := d.found[at]
				cells.SetTexts(e.Name, e.Until, "from "+e.Source)
			}
		})
	d.list.HideSeparators = true
	d.list.OnSelected = func(at widget.ListItemID) {
		d.at = at
		widgets.SetText(d.fingerprint, "SHA-256  "+report.SpacedFingerprint(d.found[at].DER))
	}

	top := container.NewBorder(nil, nil, nil, container.NewHBox(widgets.AtLeast(110, 0, d.count), d.remove), d.search)
	return widgets.Stack(0, widgets.Flush(top, widgets.OnPanel(widgets.AtLeast(0, trustedListHeight, d.list))), d.fingerprint)
}

func (d *trustedDialog) find(query string) {
	d.list.UnselectAll()
	d.found = rootlist.Find(d.all, query)
	widgets.SetText(d.count, fmt.Sprintf("%d of %d", len(d.found), len(d.all)))
	widgets.SetText(d.fingerprint, "No certificate matches.")
	widgets.Enable(d.remove, len(d.found) > 0)
	d.list.Refresh()
	d.list.Select(0)
}

func (d *trustedDialog) stopTrusting(match func(roots.Root) bool) {
	remove := func() error {
		_, err := d.store.Remove(match)
		return err
	}
	d.sheet.Attempt("Removing…", remove, func() {
		d.changed()
		d.showTrusted(d.search.Text)
	})
}
