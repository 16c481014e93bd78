package source

import (
	"archive/zip"
	"bytes"
	"context"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAListSettlesAZipsCodePage(t *testing.T) {
	const raw = "Acme/Sme\x86e.otf" // a word in more than one code page
	hash := strings.Repeat("0", 64)
	for list, want := range map[string]string{
		"":                             "Acme/Smeåe.otf",
		hash + "  Smeåe.otf\n":         "Acme/Smeåe.otf",
		hash + "  Smeće.otf\n":         "Acme/Smeće.otf",
		hash + " *Smec\u0301e.otf\r\n": "Acme/Smeće.otf",
		hash + "  Smeşe.otf\n":         "Acme/Smeåe.otf", // which no code page makes of it
	} {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		kit.Must(w.Create(raw))
		kit.Must(kit.Must(w.Create("Acme/SHA256SUMS")).Write([]byte(list)))
		kit.Check(w.Close())

		files := fstest.MapFS{"Acme.zip": {Data: out.Bytes()}}
		tree := Search{}.InZip(context.Background(), Input{FS: files, Name: "Acme.zip"})
		_, err := fs.Stat(tree.Files, want)
		if got := tree.Guess().Names; err != nil || !slices.Equal(got, []string{want}) {
			t.Errorf("with the list %q: got %q and %v, want %q", list, got, err, want)
		}
	}
}
