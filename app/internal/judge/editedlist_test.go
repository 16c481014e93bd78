package judge

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/dsig"
)

func TestAnEditedListSaysNothingOfItsFiles(t *testing.T) {
	files := family()
	files["docs/Specimen.pdf.label"] = labelBy(foundry, "Specimen.pdf", files["docs/Specimen.pdf"])
	sealed := sealedBy(foundry, files)
	list := sealed["SHA256SUMS"]
	line := fmt.Appendf(nil, "%x  LICENSE\n", sha256.Sum256(files["LICENSE"]))
	otherHash := fmt.Appendf(nil, "%064d  LICENSE\n", 0)
	for what, edited := range map[string][]byte{
		"a hash":       bytes.Replace(list, line, otherHash, 1),
		"a line fewer": bytes.Replace(list, line, nil, 1),
		"a line more":  fmt.Appendf(slices.Clone(list), "%064d  More.txt\n", 0),
	} {
		sealed["SHA256SUMS"] = edited
		r := judged(sealed)
		named := slices.Concat(r.Changed, r.Missing, r.Added)
		if r.Status() != dsig.Modified || !slices.Equal(named, []string{"SHA256SUMS"}) || len(r.Failing) > 0 {
			t.Errorf("%s: it is %s, with %q and %d failing", what, r.Status(), named, len(r.Failing))
		}
		want := map[string]dsig.Status{
			"r/web/Bold.woff2": dsig.Unsigned, "r/OTF/Bold.otf": dsig.Trusted, "r/docs/Specimen.pdf": dsig.Trusted,
		}
		for _, f := range r.Files {
			status, asked := want[f.Name]
			if asked && (f.Status() != status || f.UnderBrokenSeal() != (status == dsig.Unsigned)) {
				t.Errorf("%s: %s is %s", what, f.Name, f.Status())
			}
		}
	}
}
