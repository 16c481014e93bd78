package sfnt_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestEachCheckFindsItsFaultAndRepairMendsIt(t *testing.T) {
	for _, c := range []struct {
		name  string
		font  []byte
		check sfnt.Check
		says  string
	}{
		{"searchRange", edited(func(f []byte) { f[7] = 16 }), sfnt.SearchFields, "directory, searchRange: found 16, expected 64"},
		{"swapped records", edited(func(f []byte) {
			first := slices.Clone(f[12:28])
			copy(f[12:], f[28:44])
			copy(f[28:], first)
		}), sfnt.TagOrder, `directory, record 2: found table "cmap", expected a tag after "glyf"`},
		{"one table twice", kit.Font(append(kit.Tables(), kit.Tables()[4])...), sfnt.TagOrder, `found table "post" again`},
		{"odd offset", kit.Insert(sound(), offsetOf("post"), []byte{0})[:340], sfnt.Alignment, `table "post": found offset 333, expected a multiple of 4`},
		{"gap after directory", kit.Insert(sound(), offsetOf("head"), make([]byte, 4)), sfnt.FirstTable, "found offset 96, expected 92"},
		{"gap between tables", kit.Insert(sound(), offsetOf("glyf"), []byte("junk")), sfnt.Spacing, `expected 172, right after table "cmap"`},
		{"stray zeros", append(sound(), 0, 0, 0, 0), sfnt.Spacing, "4 stray bytes"},
		{"dirty padding", edited(func(f []byte) { f[offsetOf("cmap")-1] = 0xAB }), sfnt.Padding, `after table "maxp": found bytes AB, expected zeros`},
		{"table checksum", edited(func(f []byte) { clear(kit.Record(f, "post")[4:8]) }), sfnt.TableChecksums, `table "post", checksum: found 0x00000000, expected 0xE1616D65`},
		{"file checksum", func() []byte { f := sound(); f[offsetOf("head")+8]++; return f }(), sfnt.FileChecksum, "checksumAdjustment"},
	} {
		t.Run(c.name, func(t *testing.T) {
			font := parse(c.font)
			if got := failing(font); !slices.Equal(got, []sfnt.Check{c.check}) {
				t.Fatalf("failing %v, want only %s", got, c.check)
			}
			if finding := font.Findings()[0]; !strings.Contains(finding.String(), c.says) || finding.Remedy == "" {
				t.Errorf("finding %+v lacks %q or a remedy", finding, c.says)
			}
			if repaired := kit.Must(font.Repair()); !bytes.Equal(repaired.Bytes(), sound()) {
				t.Errorf("the repair is not the sound font; findings %v", repaired.Findings())
			}
		})
	}
}

func TestRepairRefusesAFontWhoseDataIsMissing(t *testing.T) {
	lines := func(ending string) []byte {
		return kit.Font(kit.Head(), kit.Table{Tag: "glyf", Data: []byte(strings.Repeat(strings.Repeat("x", 200)+ending, 12))}, kit.Table{Tag: "post", Data: make([]byte, 64)})
	}
	for name, c := range map[string]struct {
		font  []byte
		check sfnt.Check
		cause string
	}{
		"cut short":   {sound()[:200], sfnt.Bounds, "cut short"},
		"CRLF to LF":  {bytes.ReplaceAll(lines("\r\n"), []byte("\r\n"), []byte("\n")), sfnt.Bounds, "line-ending"},
		"LF to CRLF":  {bytes.ReplaceAll(lines("\n"), []byte("\n"), []byte("\r\n")), sfnt.TableChecksums, "line-ending"},
		"magic":       {edited(func(f []byte) { f[offsetOf("head")+12] = 0 }), sfnt.HeadMagic, "font header"},
		"no head":     {kit.Font(kit.Tables()[1:]...), sfnt.HeadMagic, "font header"},
		"overlap":     {edited(func(f []byte) { kit.Record(f, "cmap")[15] += 8 }), sfnt.Spacing, "overlaps"},
		"understated": {edited(func(f []byte) { kit.Record(f, "glyf")[15] -= 16 }), sfnt.Spacing, "length is wrong"},
		"inserted":    {slices.Insert(sound(), offsetOf("post"), []byte("junk")...), sfnt.Spacing, "inserted"},
		"two cmaps":   {kit.Font(append(kit.Tables(), kit.Table{Tag: "cmap", Data: []byte("other")})...), sfnt.TagOrder, "no telling"},
	} {
		t.Run(name, func(t *testing.T) {
			font := parse(c.font)
			if !slices.Contains(failing(font), c.check) || font.Findings()[0].Remedy != "" {
				t.Errorf("findings %+v, want %s and no remedy", font.Findings(), c.check)
			}
			if _, err := font.Repair(); err == nil || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("Repair says %v, want %q", err, c.cause)
			}
		})
	}
}

func TestRepairKeepsTheRealOneOfTwoDSIGs(t *testing.T) {
	signature := append([]byte{0, 0, 0, 1}, "a signature"...)
	font := parse(kit.Font(append(kit.Tables(), kit.Table{Tag: "DSIG", Data: []byte("-----BEGIN PGP and much more")}, kit.Table{Tag: "DSIG", Data: signature})...))
	repaired := kit.Must(font.Repair())
	if record, _ := repaired.DSIG(); !bytes.Equal(repaired.Data(record), signature) || len(repaired.Findings()) > 0 {
		t.Errorf("kept %q, with findings %v", repaired.Data(record), repaired.Findings())
	}
}

func TestACollectionGetsOneDSIGLastAndKeepsSharing(t *testing.T) {
	withOwn := append(kit.Tables(), kit.Table{Tag: "DSIG", Data: []byte("member's")})
	before := parse(kit.Collection(withOwn, append(kit.Tables(), kit.Table{Tag: "name", Data: []byte("Bold")})))
	after := kit.Must(before.WithDSIG([]byte("the file's..")))
	data := after.Bytes()
	if be.Uint32(data[4:]) != 0x20000 || !bytes.HasSuffix(data, []byte("the file's..")) || bytes.Contains(data, []byte("member's")) {
		t.Error("want a version 2 header, the new DSIG last and the member's gone")
	}
	if bytes.Count(data, []byte("the characters")) != 1 || !slices.Equal(contents(before), contents(after)) || len(after.Findings()) > 0 {
		t.Errorf("tables changed or are no longer shared; findings %v", after.Findings())
	}
}

func TestACollectionIsRepairedToo(t *testing.T) {
	want := kit.Collection(kit.Tables(), kit.Tables()[:3])
	broken := append(slices.Clone(want), "stray"...)
	second := be.Uint32(broken[16:])
	broken[second+7]++    // searchRange
	broken[second+12+4]++ // a checksum
	font := parse(broken)
	if got := font.Findings()[0].Place; got != "font 2, directory, searchRange" {
		t.Errorf("place is %q", got)
	}
	if !bytes.Equal(kit.Must(font.Repair()).Bytes(), want) {
		t.Error("the repair is not the sound collection")
	}
}

// randomFont returns a sound font of any kind, some with no final padding.
func randomFont(r *rand.Rand) []byte {
	tables := kit.RandomTables(r)
	switch r.IntN(4) {
	case 0:
		return kit.Collection(tables, kit.RandomTables(r), tables)
	case 1:
		return kit.WOFF(kit.Font(tables...), "<metadata/>", "private")
	case 2:
		font := kit.Font(append(tables, kit.Table{Tag: "zzzz", Data: []byte("odd length")})...)
		return font[:len(font)-2]
	}
	return kit.Font(tables...)
}

func TestPropertyRemovingADSIGGivesTheOriginalBack(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		original := randomFont(r)
		with := parse(kit.Must(parse(original).WithDSIG(bytes.Repeat([]byte{7}, 1+r.IntN(99)))).Bytes())
		if len(with.Findings()) > 0 || !slices.Equal(contents(with), contents(parse(original))) {
			t.Fatalf("seed %d: adding a DSIG harmed the font: %v", seed, with.Findings())
		}
		if !bytes.Equal(kit.Must(with.WithDSIG(nil)).Bytes(), original) {
			t.Fatalf("seed %d: the %s did not come back", seed, with.Format())
		}
		if covered := slices.Concat(kit.Must(with.WithoutDSIG(false))...); with.Format() != sfnt.Collection && !bytes.Equal(covered, parse(original).Unpacked()) {
			t.Fatalf("seed %d: a signature would not cover the original", seed)
		}
	}
}

func checkRepair(t *testing.T, font *sfnt.Font) bool {
	repaired, err := font.Repair()
	if err != nil {
		return false
	}
	again := parse(repaired.Bytes())
	if len(again.Findings()) > 0 || !slices.Equal(contents(font), contents(again)) {
		t.Fatalf("after %v, the repair left %v or changed a table", font.Findings(), again.Findings())
	}
	if !bytes.Equal(kit.Must(again.Repair()).Bytes(), repaired.Bytes()) {
		t.Fatal("a second repair changed the font")
	}
	return len(font.Findings()) > 0
}

func TestPropertyRepairIsIdempotentAndKeepsTables(t *testing.T) {
	mended := 0
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 2))
		data := append(randomFont(r), make([]byte, r.IntN(2)*r.IntN(9))...)
		for range 1 + r.IntN(3) {
			data[r.IntN(min(len(data), 200))] += byte(1 + r.IntN(8))
		}
		if font, err := sfnt.Parse(data); err == nil && checkRepair(t, font) {
			mended++
		}
	}
	if mended < 200 {
		t.Errorf("only %d fonts were repairable, too few to show anything", mended)
	}
}
