package dialogs

import (
	"fmt"
	"path"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// PortionChoice is the part of a dialog that says which files a sealed copy gets.
type PortionChoice struct {
	Field fyne.CanvasObject

	selected  *widget.Select // nil unless there is a selection to choose
	documents *widget.Check
}

// countFonts returns how many fonts are selected of some releases, and how many they have.
func countFonts(portions []listing.Portion) (selected, all int) {
	for _, p := range portions {
		fonts := p.Release.Fonts()
		all += len(fonts)
		if p.IsPart() {
			fonts = listing.Fonts(p.Files)
		}
		selected += len(fonts)
	}
	return selected, all
}

// NewPortionChoice starts with the selection, and with the documents beside it.
func NewPortionChoice(portions []listing.Portion) PortionChoice {
	selected, all := countFonts(portions)
	whole := "All " + text.Count(all, "font") + ", and every other file"
	if all == 1 {
		whole = "The font, and every other file"
	}
	var isPart bool
	var documents []string
	for _, p := range portions {
		isPart = isPart || p.IsPart()
		for _, place := range p.Release.Documents() {
			documents = append(documents, path.Base(place))
		}
	}
	if !isPart {
		return PortionChoice{Field: widgets.Field("With", widgets.Paragraph(whole))}
	}
	part := fmt.Sprintf("The %d selected of %s", selected, text.Count(all, "font"))
	c := PortionChoice{
		selected:  widgets.Dropdown([]string{part, whole}, 0),
		documents: widgets.Checkbox("Also "+widgets.Shorten(listing.Listed(documents, 2), 54), true),
	}
	c.documents.Hidden = len(documents) == 0
	c.selected.OnChanged = func(string) { widgets.Enable(c.documents, c.selected.SelectedIndex() == 0) }
	c.Field = widgets.Field("With", widgets.Flush(c.selected, c.documents))
	return c
}

// Places returns those that the user chose of a portion, or nil for all of its release.
func (c PortionChoice) Places(p listing.Portion) []string {
	if c.selected == nil || c.selected.SelectedIndex() != 0 {
		return nil
	}
	return p.Places(c.documents.Checked)
}

// AskAboutSealingAPart is for a seal in place while only some of the fonts are selected.
func AskAboutSealingAPart(sh *shell.Shell, portions []listing.Portion, sealAll, saveCopy func()) {
	selected, all := countFonts(portions)
	sentence := fmt.Sprintf("You have selected %d of %s, but a seal covers all of a folder or zip. "+
		"To ship just those, save a sealed copy of them.", selected, text.Count(all, "font"))
	s := sh.NewSheet("Seal only the selection?", "Cancel", widgets.Paragraph(sentence))
	s.WithExtra("Seal all "+text.Count(all, "font"), s.Closing(sealAll))
	s.WithMain("Save a sealed copy…", s.Closing(saveCopy)).Show(nil)
}
