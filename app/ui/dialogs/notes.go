package dialogs

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// A note names so many files. The rest are one click away.
const maxPlaces = 3

// NoteView shows notes, each with the names of its files.
type NoteView struct {
	*shell.Shell

	// Name returns what to call a place. Open, which may be nil, returns what a
	// click on it does, or nil.
	Name func(place string) string
	Open func(place string) func()
}

// Lines returns the notes for widgets.Lines. Past MaxListed, the rest are one click away.
func (v NoteView) Lines(notes []listing.Note) (lines []fyne.CanvasObject) {
	shown := notes[:min(len(notes), MaxListed)]
	for _, note := range shown {
		lines = append(lines, widgets.Marked(note.Tone, v.content(note)))
	}
	if rest := notes[len(shown):]; len(rest) > 0 {
		link := widgets.NewLink(fmt.Sprintf("and %d more…", len(rest)), func() { v.showAll("The rest", rest) })
		lines = append(lines, widgets.Beneath(widgets.Inset(theme.InnerPadding(), theme.InnerPadding(), link)))
	}
	return lines
}

func (v NoteView) content(note listing.Note) fyne.CanvasObject {
	sentence := widgets.Paragraph(note.Sentence)
	if len(note.Places) == 0 {
		return sentence
	}
	// The names get a label's padding, and overlap the sentence's.
	names := widgets.Inset(theme.InnerPadding()+1, theme.InnerPadding(), v.names(note))
	lines := widgets.Stack(-14, sentence, names)
	if note.PlacesFirst {
		lines = widgets.Stack(-14, names, sentence)
	}
	const gap = 5 // so that the names belong to this sentence, and not the next
	return widgets.Stack(0, lines, widgets.AtLeast(0, gap, widgets.Stack(0)))
}

func (v NoteView) names(note listing.Note) fyne.CanvasObject {
	names := widgets.Flowing(14, 2)
	for _, place := range note.Places[:min(len(note.Places), maxPlaces)] {
		var open func()
		if v.Open != nil {
			open = v.Open(place)
		}
		names.Add(widgets.NewLink(widgets.Shorten(v.Name(place), 64), open))
	}
	if more := len(note.Places) - maxPlaces; more > 0 {
		names.Add(widgets.NewLink(fmt.Sprintf("and %d more…", more), func() {
			v.showAll(strings.TrimRight(note.Sentence, ":."), []listing.Note{{Tone: note.Tone, Places: note.Places}})
		}))
	}
	return names
}

// showAll gives each file of some notes a row of its own.
func (v NoteView) showAll(title string, notes []listing.Note) {
	var rows []OutcomeRow
	for _, note := range notes {
		for _, place := range note.Places {
			rows = append(rows, OutcomeRow{Tone: note.Tone, Name: v.Name(place), What: note.Sentence})
		}
		if len(note.Places) == 0 {
			rows = append(rows, OutcomeRow{Tone: note.Tone, What: note.Sentence})
		}
	}
	NewOutcomeSheet(v.Shell, title, rows).Show(nil)
}
