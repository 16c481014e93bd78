package sfnt_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestOtherFilesAreNamedForWhatTheyAre(t *testing.T) {
	for content, want := range map[string]string{
		"": "empty",
		"version https://git-lfs.github.com/spec/v1\n": "Git LFS",
		"%!PS-AdobeFont-1.0: Acme":                     "Type 1",
		"\x80\x01\x10\x00\x00\x00%!PS":                 "Type 1",
		"\x00\x00\x01\x00\x00\x01\x20\x00":             ".dfont",
		strings.Repeat("\x02", 34) + "LP":              ".eot",
		"\uFEFF{\n.appVersion = \"3151\";":             "Glyphs",
		"<?xml?>\n<!DOCTYPE plist PUBLIC":              "UFO",
		"PK\x03\x04":                                   "zip",
		"\n<!doctype html>":                            "web page",
		"GIF89a":                                       "47 49 46 38",
	} {
		if _, err := sfnt.Parse([]byte(content)); !errors.Is(err, sfnt.ErrNotFont) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
	if sfnt.Sniff([]byte("\x00\x01\x00\x00Standard Jet DB\x00")) || sfnt.Sniff([]byte("true or false, who knows")) || !sfnt.Sniff(sound()) {
		t.Error("Sniff takes a look-alike for a font, or misses a font")
	}
}

func TestEveryTruncationIsNoticed(t *testing.T) {
	for _, whole := range [][]byte{sound(), kit.Collection(kit.Tables(), kit.Tables()), kit.WOFF(sound(), "m", "p"), kit.WOFF2()} {
		for size := range len(whole) - 3 { // a last table may lack its padding
			if font, err := sfnt.Parse(whole[:size]); err == nil && font.Damage() == nil {
				t.Fatalf("%q cut to %d of %d bytes passes", whole[:4], size, len(whole))
			}
		}
	}
}

// crowded returns a collection of many members over one large table, each
// reading it from its own offset unless they share.
func crowded(members int, share bool) []byte {
	all := make([][]kit.Table, members)
	for i := range all {
		all[i] = []kit.Table{kit.Head(), {Tag: "glyf", Data: []byte("data")}}
	}
	data := kit.Collection(all...)
	const size = 8 << 20
	for i := range members {
		record := kit.Record(data[be.Uint32(data[12+4*i:]):], "glyf")
		be.PutUint32(record[12:], size+4)
		if !share {
			be.PutUint32(record[8:], be.Uint32(record[8:])+uint32(i))
			be.PutUint32(record[12:], size-uint32(members))
		}
	}
	return append(data, make([]byte, size)...)
}

func TestThousandsOfMembersCostNoMoreThanTheirRecords(t *testing.T) {
	shared := parse(crowded(8000, true)) // 64 GB if each member's table were summed or copied
	if signed := kit.Must(shared.WithDSIG([]byte("DSIG"))); len(signed.Bytes()) != len(shared.Bytes())+16 {
		t.Errorf("grew from %d to %d bytes", len(shared.Bytes()), len(signed.Bytes()))
	}
	overlapping := parse(crowded(8000, false))
	if _, err := overlapping.Repair(); err == nil || len(overlapping.Findings()) > 64*10 {
		t.Errorf("Repair says %v, with %d findings", err, len(overlapping.Findings()))
	}
}

func TestLimitsAreStated(t *testing.T) {
	bomb := kit.WOFF(kit.Font(kit.Head(), kit.Table{Tag: "glyf", Data: make([]byte, 4096)}), "", "")
	be.PutUint32(bomb[44+12:], 100<<20)
	large := kit.WOFF(kit.Font(kit.Head(), kit.Table{Tag: "glyf", Data: goregular.TTF}, kit.Table{Tag: "loca", Data: goregular.TTF}), "", "")
	be.PutUint32(large[44+12:], 65<<20)
	be.PutUint32(large[44+40+12:], 65<<20)
	oneDirectory := slices.Concat([]byte("ttcf\x00\x01\x00\x00\x00\x00\x10\x00"), bytes.Repeat([]byte{0, 0, 0x40, 0x0C}, 4096), []byte("OTTO\x04\x00"), make([]byte, 20000))
	for want, data := range map[string][]byte{
		"limit is 1024":          []byte("OTTO\xFF\xFF\x00\x00\x00\x00\x00\x00"),
		"limit is 8192":          []byte("ttcf\x00\x01\x00\x00\xFF\xFF\xFF\xFF"),
		"limit of 262144":        oneDirectory,
		"limit of 128 MB":        large,
		"cannot unpack from":     bomb,
		"longer than its header": append(kit.WOFF(sound(), "", ""), 0),
	} {
		if _, err := sfnt.Parse(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWOFFKeepsItsMetadataAndPrivateBlocks(t *testing.T) {
	signature := kit.Table{Tag: "DSIG", Data: []byte("a signature.")}
	got := kit.Must(parse(kit.WOFF(sound(), "<metadata/>", "secret")).WithDSIG(signature.Data)).Bytes()
	if want := kit.WOFF(kit.Font(append(kit.Tables(), signature)...), "<metadata/>", "secret"); !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x", got, want)
	}
}

func TestAWOFF2ListsItsTablesAndTakesNoDSIG(t *testing.T) {
	font := parse(kit.WOFF2())
	want := []sfnt.Table{{Tag: "head", Length: 54}, {Tag: "glyf", Length: 256}, {Tag: "loca", Length: 16}, {Tag: "Test", Length: 5}}
	if got := font.Members()[0].Tables; !slices.Equal(got, want) {
		t.Errorf("tables are %v", got)
	}
	if _, err := font.WithDSIG([]byte("DSIG")); !errors.Is(err, sfnt.ErrWOFF2) {
		t.Errorf("got %v", err)
	}
}

func TestInfoReadsARealFontsNames(t *testing.T) {
	info := parse(goregular.TTF).Info(0)
	if info.Name != "Go Regular" || info.Maker != "Bigelow & Holmes Inc." || info.Embedding != "Installable" || info.Outlines != "TrueType" {
		t.Errorf("got %+v", info)
	}
}
