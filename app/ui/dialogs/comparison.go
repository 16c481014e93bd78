package dialogs

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// ShowComparison shows what differs between two fonts or two releases.
func ShowComparison(sh *shell.Shell, result *compare.Result) {
	tone := report.Neutral
	if len(result.Troubles) > 0 {
		tone = report.Caution
	}
	var reasons []fyne.CanvasObject
	for _, warning := range slices.Concat(compared.Warnings(result), compared.Troubles(result)) {
		reasons = append(reasons, widgets.Marked(report.Caution, widgets.Paragraph(warning)))
	}
	oldName, newName := shortNames(result.Old, result.New)
	sheet := sh.NewSheet(oldName+" → "+newName, "Close")
	sheet.Body.Add(widgets.VerdictCard(tone, compared.Summary(result), reasons, nil))
	sheet.Body.Add(Differences(sh, result, sheet.Fit))
	sheet.WithExtra("Save as JSON…", func() { sh.Save("Save the comparison", "comparison.json", append(compared.JSON(result), '\n'), 0o644) })
	sheet.Show(nil)
}

// shortNames tells two files of one name apart by their folders.
func shortNames(oldPath, newPath string) (oldName, newName string) {
	short := func(path string) string {
		name := filepath.Base(path)
		if filepath.Base(oldPath) == filepath.Base(newPath) {
			name = filepath.Join(filepath.Base(filepath.Dir(path)), name)
		}
		return widgets.Shorten(text.Visible(name), 28)
	}
	return short(oldPath), short(newPath)
}

// Differences shows what came and went, and one changed font at a time. It calls
// resized when the user turns to another.
func Differences(sh *shell.Shell, result *compare.Result, resized func()) fyne.CanvasObject {
	const maxListed = 200 // a menu makes a widget for every item
	view := widgets.Stack(4)
	if contents := compared.Contents(result); len(contents) > 0 {
		view.Add(widgets.FactList(contents))
	}
	changed := result.Changed()
	if len(changed) == 0 {
		return view
	}
	font := widgets.Stack(0, changedFont(sh, changed[0]))
	if !compared.OnePair(result) {
		var titles []string
		for i, pair := range changed[:min(maxListed, len(changed))] {
			titles = append(titles, fmt.Sprintf("%d of %d   %s", i+1, len(changed), widgets.Shorten(compared.Title(pair), 56)))
		}
		choice := widgets.Dropdown(titles, 0)
		choice.OnChanged = func(string) {
			font.Objects = []fyne.CanvasObject{changedFont(sh, changed[choice.SelectedIndex()])}
			resized()
		}
		view.Add(widgets.Flush(choice))
	}
	view.Add(font)
	return view
}

func changedFont(sh *shell.Shell, pair compare.Pair) fyne.CanvasObject {
	view := widgets.Stack(4)
	if pair.Glyphs != nil && len(pair.Glyphs.Overlays) > 0 {
		view.Add(overlaidGlyphs(sh, pair.Glyphs))
	}
	view.Add(widgets.FactList(compared.Facts(pair)))
	return view
}
