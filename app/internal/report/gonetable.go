package report

import (
	"cmp"

	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// GoneTableRow is TableRow for a table that was signed and is no longer there.
func GoneTableRow(tag string) []string {
	purpose := cmp.Or(sfnt.Table{Tag: tag}.Purpose(), "Unknown")
	return []string{text.Visible(tag), purpose, "–", "–", "–", "gone"}
}
