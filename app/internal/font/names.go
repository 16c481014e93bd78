package font

import (
	"iter"

	"github.com/fontseal/fontseal/internal/nametable"
)

// Some IDs of the name table.
const (
	FamilyName            = 1
	PostScriptName        = 6
	TypographicFamilyName = 16
)

// Name returns an entry of the name table, in English if there is a choice, or "".
func (t Tables) Name(id int) string { return nametable.Preferred(t["name"], id)[id].Label() }

// Names returns every entry of the name table that can be decoded.
func (t Tables) Names() iter.Seq[nametable.Record] { return nametable.Records(t["name"]) }

// HasOnlyNames reports whether the name table holds so many records and nothing else, such
// as the language tags of its second version.
func (t Tables) HasOnlyNames(count int) bool {
	const version, records = 0, 2
	header := t.Read("name")
	return header.Uint16(version) == 0 && header.Uint16(records) == count
}
