package change_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// wrapped returns a file inside a zip, a tar or a gzip stream.
func wrapped(random *rand.Rand, data []byte) []byte {
	var out bytes.Buffer
	switch random.IntN(3) {
	case 0:
		return kit.Zip(map[string][]byte{"A.svg": nil, "a.svg": nil, "deep/file": data})
	case 1:
		w := tar.NewWriter(&out)
		kit.Check(w.WriteHeader(&tar.Header{Name: "deep/file", Size: int64(len(data))}))
		kit.Must(w.Write(data))
		kit.Check(w.Close())
	default:
		w := gzip.NewWriter(&out)
		kit.Must(w.Write(data))
		kit.Check(w.Close())
	}
	return out.Bytes()
}

func TestAKeyHiddenAtRandomIsNeverShipped(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		data := slices.Concat(bytes.Repeat([]byte("compiling\n"), random.IntN(60_000)), acme.KeyPEM())
		for range random.IntN(7) {
			data = wrapped(random, data)
		}
		name := []string{"Sources.zip", "logo.png", "web/.cache", "EULA.docx", "a.tar.gz"}[random.IntN(5)]
		files := map[string][]byte{"Acme/A.ttf": plain, "Acme/" + name: data}
		files["Acme.zip"] = kit.Zip(files)
		inTree(t, files)

		refuses(t, "private key", by(acme, plan.Seal, "Out.zip"), []string{"Acme", "Acme.zip"}[random.IntN(2)])
		if _, err := os.Stat("Out.zip"); err == nil {
			t.Errorf("seed %d: the key was shipped in %s", seed, name)
		}
	}
}

func TestLitterIsDroppedFromAZipWithTheFoldersThatItLeavesEmpty(t *testing.T) {
	litter := map[string][]byte{
		"Acme/": nil, "Acme/Empty/": nil, "Acme/A.ttf": plain, "Acme/.DS_Store": nil,
		"__MACOSX/": nil, "__MACOSX/Acme/": nil, "__MACOSX/Acme/._A.ttf": []byte(kit.AppleDouble),
	}
	want := []string{"Acme/", "Acme/A.ttf", "Acme/Empty/", "Acme/SHA256SUMS", "Acme/SHA256SUMS.label"}
	inTree(t, map[string][]byte{"Acme.zip": kit.Zip(litter)})
	for round := range 2 { // in the second, dropping litter is all that is left to do
		does(t, by(acme, plan.Seal, ""), "Acme.zip")
		data := kit.Read("Acme.zip")
		var names []string
		for _, f := range kit.Must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
			names = append(names, f.Name)
		}
		if round == 0 {
			same(t, names, want...)
		}
		files := kit.Unzip(data)
		if len(files) != 3 || !isSealed("Acme.zip") {
			t.Fatalf("round %d leaves %q", round, names)
		}
		files[fmt.Sprint("Acme/._", round)] = nil
		kit.Write("", "Acme.zip", kit.Zip(files))
	}
}
