package ui

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheTablesThatChangedSinceSigningAreMarked(t *testing.T) {
	signed := tablesOf(signedBy(rival, goregular.TTF, dsig.SignOptions{}))
	edited := slices.DeleteFunc(signed, func(table kit.Table) bool { return table.Tag == "gasp" })
	for i, table := range edited {
		if table.Tag == "name" {
			edited[i].Data = nameTable([]string{"Stolen", "Regular"})
		}
	}
	h := newHarness(t)
	h.trustRoot()
	h.drop(h.write("a.ttf", kit.Font(edited...))) // with right checksums, as a font editor leaves them
	h.menu("Tables")
	h.shot("changed-tables", "licence text and hinting differ", "as Other Foundry signed them", "Arrows mark changes.")

	var red []string
	for _, drawn := range find[*canvas.Text](h) {
		if drawn.Color == theme.Color(theme.ColorNameError) {
			red = append(red, drawn.Text)
		}
	}
	cells := len(report.TableColumns)
	var marked []string
	for row := range slices.Chunk(red, cells) {
		marked = append(marked, row[0]+" "+row[len(row)-1])
	}
	if want := []string{"name changed", "gasp gone"}; !slices.Equal(marked, want) {
		t.Errorf("the marked rows are %q, want %q", marked, want)
	}
}
