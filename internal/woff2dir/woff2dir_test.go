package woff2dir

import (
	"reflect"
	"slices"
	"testing"
)

// file has a directory of some tables, and three bytes of compressed data.
func file(flavor string, tables byte, directory string) []byte {
	header := make([]byte, HeaderSize)
	copy(header, "wOF2"+flavor)
	header[numTablesAt+1], header[compressedSizeAt+3] = tables, 3
	return slices.Concat(header, []byte(directory), []byte("abc"))
}

func TestADirectoryGivesKnownTagsOwnTagsAndBothLengths(t *testing.T) {
	const entries = "\x01\x36" + "\x0a\x81\x00\x40" + "\xcb\x08" + "\x3e\x01" + "\x3fDSIG\x08"
	want := []Table{{"head", 54, 54, 0}, {"glyf", 128, 64, 0}, {"loca", 8, 8, 3}, {"Sill", 1, 1, 0}, {"DSIG", 8, 8, 0}}
	data := file("ttcf", 5, entries+"\x00\x01\x00\x00\x02"+"\x02OTTO\x00\x04"+"\x01true\x03")
	d, err := Read(append(data, 0))
	if err != nil || !slices.Equal(d.Tables, want) || string(d.Compressed) != "abc" || len(d.Trailer) != 1 ||
		!reflect.DeepEqual(d.Fonts, []Font{{"OTTO", []int{0, 4}}, {"true", []int{3}}}) {
		t.Errorf("got %+v, %v", d, err)
	}
	for n := HeaderSize; n < len(data); n++ {
		if _, err := Read(data[:n]); err == nil {
			t.Errorf("the first %d bytes are taken for a whole file", n)
		}
	}
}

func TestWhatTheSpecificationForbidsIsRefused(t *testing.T) {
	for name, data := range map[string][]byte{
		"a leading zero":        file("OTTO", 1, "\x01\x80\x3f"),
		"a length past 32 bits": file("OTTO", 1, "\x01\x90\x80\x80\x80\x00"),
		"a length of six bytes": file("OTTO", 1, "\x01\x81\x80\x80\x80\x80\x00"),
		"a collection of none":  file("ttcf", 1, "\x01\x36\x00\x01\x00\x00\x00"),
		"an index past the end": file("ttcf", 1, "\x01\x36\x00\x01\x00\x00\x01\x01OTTO\x01"),
	} {
		if _, err := Read(data); err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}

func TestEachSpellingOfANumberIsRead(t *testing.T) {
	for _, spelling := range [][]byte{{255, 253}, {254, 0}, {253, 1, 250}} {
		if value, rest, ok := Read255(append(spelling, 7)); value != 506 || len(rest) != 1 || !ok {
			t.Errorf("%v gives %d, %t", spelling, value, ok)
		}
	}
}
