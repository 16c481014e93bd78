package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var createdFiles = map[string]string{
	"Café/OTF/Légère.otf": strings.Repeat("font", 9999),
	"Café/Licence.txt":    "x",
	"Café/empty":          "",
	"Café/inner.zip":      string(sample),
}

// create writes createdFiles, packed beforehand or as they are read.
func create(packed bool, modified time.Time) []byte {
	var out bytes.Buffer
	w := NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(createdFiles)) {
		h := Header{name, 0o640, modified}
		if packed {
			kit.Check(w.AddPacked(h, kit.Must(Pack([]byte(createdFiles[name])))))
		} else {
			kit.Check(w.Add(h, strings.NewReader(createdFiles[name])))
		}
	}
	kit.Check(w.Close())
	return out.Bytes()
}

func TestANewZipHoldsWhatWasPutIn(t *testing.T) {
	modified := time.Date(2024, time.March, 3, 12, 30, 15, 0, time.UTC)
	for _, packed := range []bool{true, false} {
		data := create(packed, modified)
		if got := mustHold(t, data); !maps.Equal(got, createdFiles) {
			t.Errorf("got %.20q", got)
		}
		if !bytes.Equal(data, create(packed, modified.In(time.FixedZone("", 3600)))) {
			t.Error("another time zone gives other bytes")
		}
		info := kit.Must(kit.Must(open(data)).Stat("Café/Licence.txt"))
		if info.Mode() != 0o640 || !info.ModTime().Equal(modified) {
			t.Errorf("got %s", fs.FormatFileInfo(info))
		}
		for _, f := range headers(data) {
			if f.Flags&flagUTF8 == 0 {
				t.Errorf("%s is not marked as UTF-8", f.Name)
			}
		}
	}
}

func TestOtherProgramsUnpackANewZip(t *testing.T) {
	needUnpackers(t)
	for _, packed := range []bool{true, false} {
		for _, program := range unpackers {
			if got := unpackWith(t, program, create(packed, time.Time{})); !maps.Equal(got, createdFiles) {
				t.Errorf("%s: got %.20q", program, got)
			}
		}
	}
}

func TestANewZipTurnsToZip64ForManyEntries(t *testing.T) {
	var out bytes.Buffer
	w := NewWriter(&out)
	for i := range math.MaxUint16 + 1 {
		kit.Check(w.AddPacked(Header{Name: fmt.Sprint(i)}, Entry{}))
	}
	kit.Check(w.Close())
	if got := len(kit.Must(open(out.Bytes())).entries); got != math.MaxUint16+1 {
		t.Errorf("got %d entries", got)
	}
}

func TestANewZipRefusesWhatWouldNotOpen(t *testing.T) {
	w := NewWriter(io.Discard)
	add := func(name, content string) error { return w.Add(Header{Name: name}, strings.NewReader(content)) }
	kit.Check(add("Acme/what?", ""))
	wantError(t, add("Acme/WHAT?", ""), "the same as “Acme/what?”")
	wantError(t, add(`Acme/a\b`, ""), "backslash")
	if err := w.Add(Header{Name: "unread"}, iotest.ErrReader(fs.ErrClosed)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("a failed read gives %v", err)
	}
	kit.Check(w.AddPacked(Header{Name: "large"}, Entry{size: MaxUnpacked - 1}))
	wantError(t, add("more", "12"), "limit of 4 GB")
}

func TestCheckFilesNamesEveryProblemOnce(t *testing.T) {
	long, deep := strings.Repeat("a", MaxName+1), strings.Repeat("a/", MaxDepth+1)+"b"
	want := []Problem{
		{"otf", Duplicate, "OTF"},
		{"Cafe\u0301", Duplicate, "Caf\u00e9"},
		{Name: "Caf\x82", Reason: NotUTF8},
		{Name: "x//y", Reason: NotAPath},
		{Name: "C:x", Reason: Escapes},
		{Name: long, Reason: TooLong},
		{Name: deep, Reason: TooDeep},
		{Name: `a\b`, Reason: Backslash},
		{Name: "12:30", Reason: Colon},
		{Name: "why?", Reason: Forbidden},
		{Name: "a\nb", Reason: Control},
		{Name: "Aux.otf", Reason: Reserved},
		{Name: "OTF/com1", Reason: Reserved},
		{Name: "Inc.", Reason: TrailingDot},
		{Name: long[:maxPart+1], Reason: LongPart},
		{Name: "large", Reason: TooLarge},
	}
	var files []File
	for _, name := range []string{
		"OTF/a", "otf/b", "otf/c", "Caf\u00e9", "Cafe\u0301", "Caf\x82", "x//y", "C:x", long, deep, `a\b`, "12:30/a", "12:30/b",
		"why?", "a\nb", "Aux.otf", "OTF/com1", "Inc./a", long[:maxPart+1], "Condensed.otf", "com10", ".env",
	} {
		files = append(files, File{Name: name, Size: 1})
	}
	files = append(files, File{Name: "large", Size: MaxUnpacked}, File{Name: "later"})
	if got := CheckFiles(files); !slices.Equal(got, want) {
		t.Errorf("got %.80q\nwant %.80q", got, want)
	}
}

func TestOnlyFontsWithCFFOutlinesArePackedHarder(t *testing.T) {
	const collection = "ttcf\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00\x00\x10"
	for start, want := range map[string]bool{
		"OTTO":                          true,
		collection + "OTTO":             true,
		collection + "\x00\x01\x00\x00": false,
		"wOFFOTTO":                      false, // packed already
		"":                              false,
	} {
		if got := deflatersFor([]byte(start)) == &cffDeflaters; got != want {
			t.Errorf("%q: got %v", start, got)
		}
	}
}
