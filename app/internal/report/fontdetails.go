package report

import (
	"cmp"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

const moment = text.Date + ", 15:04 UTC"

// Fact is a named value.
type Fact struct{ Name, Value string }

// facts drops the empty values, and makes the rest safe to show.
func facts(all ...Fact) (kept []Fact) {
	for _, fact := range all {
		if fact.Value != "" {
			kept = append(kept, Fact{fact.Name, text.Visible(fact.Value)})
		}
	}
	return kept
}

var formatNames = map[sfnt.Format]string{sfnt.Single: "OpenType", sfnt.Collection: "Collection", sfnt.WOFF: "WOFF", sfnt.WOFF2: "WOFF2", sfnt.EOT: "EOT"}

// Facts describes the file and one of its members, if it has any.
func Facts(f *judge.File, member int) []Fact {
	var info sfnt.Info
	if member < len(f.Members) {
		info = f.Members[member].Info
	}
	format := formatNames[f.Format]
	if f.Format == sfnt.Collection {
		format += " of " + text.Count(len(f.Members), "font")
	}
	if info.Outlines != "" {
		format += " (" + info.Outlines + ")"
	}
	var size string
	if !f.Unreadable {
		size = Size(f.State.Size)
	}
	return facts(
		Fact{"Family", info.Family}, Fact{"Style", info.Style}, Fact{"Version", info.Version}, Fact{"Maker", info.Maker},
		Fact{"Embedding", info.Embedding}, Fact{"Format", format}, Fact{"Size", size}, Fact{"File", f.Path}, Fact{"SHA-256", f.SHA256},
	)
}

// Size gives a number of bytes roughly.
func Size(n int64) string {
	switch {
	case n < 1000:
		return text.Count(int(n), "byte")
	case n < 1000_000:
		return fmt.Sprintf("%.1f KB", float64(n)/1e3)
	}
	return fmt.Sprintf("%.1f MB", float64(n)/1e6)
}

// TableColumns heads the rows of TableRow.
var TableColumns = []string{"Tag", "What it is for", "Offset", "Length", "Checksum", "State"}

// TableRow describes one of the file's tables.
func TableRow(f *judge.File, t sfnt.Table) []string {
	purpose := cmp.Or(t.Purpose(), "Unknown")
	offset := fmt.Sprint(t.Offset)
	checksum := fmt.Sprintf("%08X", t.Checksum)
	state := tableState(f, t)
	const none = "–"
	switch {
	case f.Format == sfnt.WOFF2:
		offset = none
		checksum = none
		state = none
	case f.OwnDSIG != nil && t == *f.OwnDSIG && !t.CutOff:
		purpose = "The collection's signature"
		checksum, state = none, none
	}
	return []string{text.Visible(t.Tag), purpose, offset, fmt.Sprint(t.Length), checksum, state}
}

func tableState(f *judge.File, t sfnt.Table) string {
	switch {
	case t.CutOff:
		return "cut off"
	case f.TableChanged(t):
		return "changed"
	case !t.Intact():
		return "wrong"
	}
	return "right"
}

// FindingText says where a check fails, how, and whether that can be mended.
func FindingText(finding sfnt.Finding) string {
	if finding.Remedy == "" {
		return text.Sentence(finding.String()) + " Repair can't mend this font."
	}
	return text.Sentence(finding.String()) + " Repair can mend this."
}
