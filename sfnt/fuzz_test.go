package sfnt_test

import (
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func exercise(t *testing.T, data []byte) {
	font, err := sfnt.Parse(data)
	if err != nil {
		return
	}
	font.Info(len(font.Members()) - 1)
	_, _ = font.WithoutDSIG(false)
	if font.Format() == sfnt.WOFF2 || len(font.Members()) > 64 {
		return
	}
	checkRepair(t, font)
	if with, err := font.WithDSIG([]byte("a signature.")); err == nil {
		with = parse(with.Bytes())
		if !slices.Equal(contents(with), contents(font)) || len(with.Findings()) > 0 && len(font.Findings()) == 0 {
			t.Fatalf("adding a DSIG harmed the font: %v", with.Findings())
		}
	}
}

func FuzzSFNT(f *testing.F) {
	names := kit.Table{Tag: "name", Data: []byte("\x00\x00\x00\x01\x00\x12\x00\x03\x00\x01\x04\x09\x00\x01\x00\x02\x00\x00\x00A")}
	f.Add(kit.Font(kit.Head(), names, kit.Table{Tag: "DSIG", Data: []byte{0, 0, 0, 1, 0, 0, 0, 0}}, kit.Table{Tag: "OS/2"}))
	f.Add(kit.Collection(kit.Tables()[:2], kit.Tables()[:3]))
	f.Add(kit.Must(parse(kit.Collection(kit.Tables()[:2], kit.Tables()[:1])).WithDSIG([]byte("DSIG"))).Bytes())
	f.Fuzz(exercise)
}

func FuzzWOFF(f *testing.F) {
	f.Add(kit.WOFF(sound(), "<metadata/>", "private"))
	f.Add(kit.WOFF(kit.Font(kit.Head(), kit.Table{Tag: "DSIG", Data: []byte("DSIG")}, kit.Table{Tag: "none"}), "", ""))
	f.Add(kit.WOFF2())
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(data) >= 12 { // or nearly every input would stop at the stated length
			data = slices.Clone(data)
			copy(data, "wOF")
			be.PutUint32(data[8:], uint32(len(data)))
		}
		exercise(t, data)
	})
}
