package sfnt_test

import (
	"encoding/binary"
	"slices"
	"strings"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var be = binary.BigEndian

func sound() []byte { return kit.Font(kit.Tables()...) }

func parse(data []byte) *sfnt.Font { return kit.Must(sfnt.Parse(data)) }

func edited(edit func(font []byte)) []byte {
	font := sound()
	edit(font)
	return kit.Adjust(font)
}

func offsetOf(tag string) int {
	offset, _ := kit.Place(sound(), tag)
	return offset
}

func failing(f *sfnt.Font) (checks []sfnt.Check) {
	for _, finding := range f.Findings() {
		checks = append(checks, finding.Check)
	}
	return slices.Compact(checks)
}

// contents gives every member's tables, less what an edit may change.
func contents(f *sfnt.Font) (all []string) {
	for _, m := range f.Members() {
		var tables []string
		for _, t := range m.Tables {
			data := slices.Clone(f.Data(t))
			if t.Tag == "head" && len(data) >= 12 {
				clear(data[8:12])
			}
			if t.Tag != "DSIG" {
				tables = append(tables, t.Tag+string(data))
			}
		}
		slices.Sort(tables)
		all = append(all, strings.Join(slices.Compact(tables), "|"))
	}
	return all
}
