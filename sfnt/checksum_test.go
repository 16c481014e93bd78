package sfnt_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestPropertyChecksumsMatchTheSpecificationAtAnyAlignment(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	data := kit.Font(kit.Head(), kit.Table{Tag: "glyf", Data: bytes.Repeat([]byte{0xFF, 0xFE, 0xFF, 0xFD, 0xFF}, 2000)})
	for range 500 {
		offset := 100 + r.IntN(4000)
		length := r.IntN(5000)
		be.PutUint32(kit.Record(data, "glyf")[8:], uint32(offset))
		be.PutUint32(kit.Record(data, "glyf")[12:], uint32(length))
		if got, want := parse(data).Members()[0].Tables[0].Computed, kit.Checksum(data[offset:][:length]); got != want {
			t.Fatalf("at %d+%d: %08X, want %08X", offset, length, got, want)
		}
	}
}

func TestALargeFileIsSummedInPartsWithTheSameResult(t *testing.T) {
	outlines := make([]byte, 7<<20+3)
	kit.Must(rand.NewChaCha8([32]byte{}).Read(outlines))
	if findings := parse(kit.Font(kit.Head(), kit.Table{Tag: "glyf", Data: outlines})).Findings(); len(findings) > 0 {
		t.Errorf("a sound font fails: %v", findings)
	}
}
