package judge

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestNeitherALabelNorAListHidesDamageInsideAWOFF2(t *testing.T) {
	sound := kit.PackWOFF2(kit.Head())
	garbled := slices.Clone(sound)
	const stream = 48 + 6 // past the header and the one table's entry
	copy(garbled[stream:], "\xff\xff\xff")

	for name, c := range map[string]struct {
		listed, unpack, labelsOnly bool
	}{"labelled": {}, "by its label alone": {labelsOnly: true}, "listed": {listed: true, unpack: true}} {
		for damaged, font := range map[bool][]byte{false: sound, true: garbled} {
			files := map[string][]byte{"W.woff2": font, "W.woff2.label": labelBy(foundry, "W.woff2", font)}
			if c.listed {
				files = sealedBy(foundry, map[string][]byte{"W.woff2": font})
			}
			tree, inspector := fstest.MapFS{}, trusting()
			for name, data := range files {
				tree[name] = &fstest.MapFile{Data: data}
			}
			inspector.Unpack, inspector.LabelsOnly = c.unpack, c.labelsOnly
			var verdict *dsig.Report
			inspector.Inspect(t.Context(), ReleaseSearch.FindIn(t.Context(), tree, []string{"W.woff2"}).Inputs, func(f *File) { verdict = f.Verdict() })
			if said := verdict.Reason + strings.Join(verdict.Notes, ""); strings.Contains(said, "damaged") != damaged || !damaged && verdict.Status != dsig.Trusted {
				t.Errorf("%s, damaged %t: %s, %q", name, damaged, verdict.Status, said)
			}
		}
	}
}
