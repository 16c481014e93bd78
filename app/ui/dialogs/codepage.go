package dialogs

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// AskCodePage shows how a zip's names would read in each code page. It suggests
// none but the user's own earlier choice, which may be nil.
func AskCodePage(sh *shell.Shell, readings []archive.Reading, earlier *archive.CodePage,
	chosen func(*archive.CodePage),
) {
	const room = 60 // characters
	options := make([]string, len(readings))
	for i, reading := range readings {
		options[i] = widgets.Shorten(planned.Reading(reading), room)
	}
	menu := widgets.Dropdown(options, 0)
	menu.PlaceHolder = "Choose the one that reads rightly"
	menu.ClearSelected()
	names := widgets.Paragraph("")

	s := sh.NewSheet("How do these names read?", "Cancel",
		widgets.Paragraph("This zip has names that are not in Unicode, and it does not say which "+
			"code page they are in. The seal will list them as you see them here."),
		widgets.Field("Code page", widgets.Flush(menu)),
		names)
	s.WithMain("Continue", s.Closing(func() { chosen(readings[menu.SelectedIndex()].Page) }))
	s.Main.Disable()
	menu.OnChanged = func(string) {
		widgets.SetText(names, text.Visible(text.Some(readings[menu.SelectedIndex()].Names, MaxListed)))
		s.Main.Enable()
		s.Fit()
		sh.Canvas().Focus(s.Main) // the menu would swallow Return
	}
	s.Show(menu)
	menu.SetSelectedIndex(slices.IndexFunc(readings, func(r archive.Reading) bool { return r.Page == earlier }))
}
