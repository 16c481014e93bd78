package dialogs

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/text"
)

// failure is a file that an action could not do. name is empty if the whole
// action failed.
type failure struct {
	name string
	err  error
}

// cause is why one file or many failed.
type cause struct {
	key      string // the same for every failure with this cause
	sentence string
	advice   string
	detail   string // the error as it came, where the sentence is not that
	names    []string
}

// causeOf words an error. Trouble with a server or a key is one cause, however
// each file met it.
func causeOf(err error) cause {
	raw := text.Sentence(err.Error())
	stamps := cause{key: "time stamps", detail: raw, advice: "Try again in a while, or choose another server in Settings."}
	switch {
	case errors.Is(err, keys.ErrFailed):
		return cause{key: "key", sentence: "Your key stopped signing.", advice: raw}
	case !errors.Is(err, dsig.ErrTimestamp):
		return cause{key: raw, sentence: raw}
	case errors.As(err, new(fetch.StatusError)):
		stamps.sentence = "The time-stamp server turned the request down."
	case fetch.Temporary(err):
		stamps.sentence = "The time-stamp server can't be reached."
		stamps.advice = "Check your internet connection, or choose another server in Settings."
	default:
		return cause{key: stamps.key, sentence: raw}
	}
	return stamps
}

// causesOf returns each cause once, in the order met.
func causesOf(failures []failure) (causes []cause) {
	places := map[string]int{}
	for _, f := range failures {
		c := causeOf(f.err)
		at, known := places[c.key]
		if !known {
			at = len(causes)
			places[c.key] = at
			causes = append(causes, c)
		}
		if f.name != "" {
			causes[at].names = append(causes[at].names, f.name)
		}
	}
	return causes
}

// causeView keeps the error's own words behind a link. resized is called when
// they are shown.
func causeView(c cause, resized func()) fyne.CanvasObject {
	const named = 4
	view := widgets.Lines(widgets.Strong(c.sentence))
	if c.advice != "" {
		view.Add(widgets.Paragraph(c.advice))
	}
	if len(c.names) > 0 {
		view.Add(widgets.Muted(listing.Listed(c.names, named)))
	}
	if c.detail != "" {
		holder := widgets.Stack(0)
		link := widgets.NewLink("Show the technical details", func() {
			holder.Objects = []fyne.CanvasObject{widgets.Muted(c.detail)}
			resized()
		})
		holder.Add(widgets.Inset(theme.InnerPadding(), theme.InnerPadding(), link))
		view.Add(holder)
	}
	return widgets.Marked(report.Bad, view)
}
