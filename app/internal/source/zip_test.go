package source

import (
	"archive/zip"
	"bytes"
	"context"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAListSettlesAZipsCodePage(t *testing.T) {
	const raw = "Acme/Sme\x86e.otf" // a word in more than one code page
	hash := strings.Repeat("0", 64)
	for list, want := range map[string]string{
		"":                             "Acme/Sme%86e.otf",
		hash + "  Smeåe.otf\n":         "Acme/Smeåe.otf",
		hash + "  Smeće.otf\n":         "Acme/Smeće.otf",
		hash + " *Smec\u0301e.otf\r\n": "Acme/Smeće.otf",
		hash + "  Smeşe.otf\n":         "Acme/Sme%86e.otf", // which no code page makes of it
	} {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		kit.Must(w.Create(raw))
		kit.Must(kit.Must(w.Create("Acme/SHA256SUMS")).Write([]byte(list)))
		kit.Check(w.Close())

		files := fstest.MapFS{"Acme.zip": {Data: out.Bytes()}}
		tree := Search{}.InZip(context.Background(), Input{FS: files, Name: "Acme.zip"})
		if _, err := fs.Stat(tree.Files, want); err != nil {
			t.Errorf("with the list %q there is no %q: %v", list, want, err)
		}
	}
}
