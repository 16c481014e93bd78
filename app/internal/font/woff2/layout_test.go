package woff2

import (
	"bytes"
	"os/exec"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// Places in the header.
const (
	lengthAt         = 8
	sfntSizeAt       = 16
	compressedSizeAt = 20
	metadataAt       = 28
	privateAt        = 40
)

func withField(file []byte, at, value int) []byte {
	file = slices.Clone(file)
	be.PutUint32(file[at:], uint32(value))
	return file
}

func withLength(file []byte) []byte { return withField(file, lengthAt, len(file)) }

// withBlock appends some zeros and then the metadata or the private data.
func withBlock(file []byte, at, gap int, block string) []byte {
	file = append(slices.Clone(file), make([]byte, gap)...)
	file = withField(file, at, len(file))
	file = withField(file, at+4, len(block))
	return withLength(append(file, block...))
}

func TestALayoutIsRefusedIfAndOnlyIfTheReferenceDecoderRefusesIt(t *testing.T) {
	kit.Need(t, "woff2_decompress")
	sound := kit.PackWOFF2(kit.Head(), kit.Table{Tag: "name", Data: []byte("odd")})
	unpadded := withLength(bytes.TrimRight(sound, "\x00"))
	if len(unpadded) == len(sound) {
		t.Fatal("the sample needs no padding")
	}
	regular := tablesOf(kit.Must(sfnt.Parse(goregular.TTF)))
	collection := byGoogle(t, kit.Collection(regular, regular))
	laterCollection := bytes.Replace(collection, []byte("\x00\x01\x00\x00\x02"), []byte("\x00\x03\x00\x00\x02"), 1)
	zeros := kit.Table{Tag: "zero", Data: make([]byte, 1<<20)}

	for name, c := range map[string]struct {
		file  []byte
		sound bool
	}{
		"plain":                       {sound, true},
		"a wrong totalSfntSize":       {withField(sound, sfntSizeAt, 1), true},
		"metadata, unpadded":          {withBlock(sound, metadataAt, 0, "meta!"), true},
		"both blocks":                 {withBlock(withBlock(sound, metadataAt, 0, "meta!"), privateAt, 3, "order 42"), true},
		"a collection":                {collection, true},
		"no last padding":             {unpadded, false},
		"four more bytes":             {withLength(append(slices.Clone(sound), 0, 0, 0, 0)), false},
		"one more byte":               {withLength(append(slices.Clone(sound), 0)), false},
		"a gap before metadata":       {withBlock(sound, metadataAt, 4, "meta"), false},
		"a gap before private data":   {withBlock(sound, privateAt, 4, "order 42"), false},
		"unaligned metadata":          {withBlock(unpadded, metadataAt, 0, "meta"), false},
		"unaligned private data":      {withBlock(withBlock(sound, metadataAt, 0, "meta!"), privateAt, 0, "order 42"), false},
		"private data first":          {withBlock(withBlock(sound, privateAt, 0, "order 42"), metadataAt, 0, "meta"), false},
		"an empty block at the end":   {withBlock(sound, privateAt, 0, ""), false},
		"loca without glyf":           {kit.PackWOFF2(kit.Head(), kit.Table{Tag: "loca", Data: make([]byte, 4)}), false},
		"a short hhea":                {kit.PackWOFF2(kit.Head(), kit.Table{Tag: "hhea", Data: make([]byte, 34)}), false},
		"a later collection header":   {laterCollection, false},
		"compressed beyond belief":    {byGoogle(t, kit.Font(kit.Head(), zeros)), false},
		"compressed data that is cut": {withField(sound, compressedSizeAt, 4), false},
	} {
		refused := exec.Command("woff2_decompress", kit.Write(t.TempDir(), "a.woff2", c.file)).Run()
		err := Check(kit.Must(sfnt.Parse(c.file)))
		if (refused == nil) != c.sound || (err == nil) != c.sound {
			t.Errorf("%s: the reference decoder says %v, and we say %v", name, refused, err)
		}
	}
}

func TestTransformedMetricsMustLeaveSomethingOut(t *testing.T) {
	hhea := make([]byte, hheaSize)
	hhea[hheaSize-1] = 1
	for flags, sound := range map[byte]bool{0: false, 1: true, 3: true, 5: false} {
		if _, whole := restoreMetrics([]byte{flags, 0, 9, 0, 1}, hhea, make([][2]byte, 1)); whole != sound {
			t.Errorf("with the flags %d, the table is whole: %t", flags, whole)
		}
	}
}
