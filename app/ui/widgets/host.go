// Package widgets is what the window and its dialogs are made of: the theme,
// layouts, text, controls and sheets. It knows nothing of open files or keys.
package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Host is a window with its stack of sheets. It makes the sheets and controls, and
// routes the keys that they have no use for.
type Host struct {
	fyne.Window

	// Background runs work off the UI thread, and then what it returns on it.
	Background func(work func() func())
	// SpareKey takes the keys that neither a widget nor a sheet has a use for.
	SpareKey func(*fyne.KeyEvent)

	sheets []*Sheet
}

// ShowsSheet reports whether a sheet with the title is open.
func (h *Host) ShowsSheet(title string) bool {
	return slices.ContainsFunc(h.sheets, func(s *Sheet) bool { return s.title.String() == title })
}

// TopSheet returns the sheet that has the keyboard, or nil.
func (h *Host) TopSheet() *Sheet {
	if len(h.sheets) == 0 {
		return nil
	}
	return h.sheets[len(h.sheets)-1]
}

// TypedKey takes the keys that no widget has a use for.
func (h *Host) TypedKey(event *fyne.KeyEvent) {
	s := h.TopSheet()
	enter := isReturn(event)
	switch {
	case s == nil:
		h.SpareKey(event)
	case enter && s.Main != nil && s.Main.Importance != widget.DangerImportance:
		s.Main.Tapped(nil)
	case event.Name == fyne.KeyEscape || enter && s.Main == nil:
		s.dismiss()
	}
}

// Failed shows an error, if there is one.
func (h *Host) Failed(title string, err error) bool {
	if err != nil {
		h.NewSheet(title, "Close", Marked(report.Bad, Paragraph(text.Sentence(err.Error())))).Show(nil)
	}
	return err != nil
}
