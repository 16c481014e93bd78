package store

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/source"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// newStore also moves to an empty folder.
func newStore(t *testing.T) Store {
	t.Chdir(kit.TempDir(t))
	home := kit.TempDir(t)
	return Store{Safeguards: change.Safeguards{Profile: profile.Profile{Config: home, Data: home}}}
}

func ship(s Store, name string, fonts ...[]byte) {
	for i, data := range fonts {
		kit.Write(name, fmt.Sprintf("%d.ttf", i), data)
	}
	kit.Must(s.Add(context.Background(), Addition{Path: name}))
}

func identifyPath(s Store, path string) (all []Identified) {
	ctx := context.Background()
	inputs := source.Search{}.Find(ctx, []string{path}).Inputs
	Identify(ctx, kit.Must(s.Open()).Index, inputs, func(result Identified) {
		kit.Check(result.Err)
		all = append(all, result)
	})
	return all
}

func matchOf(s Store, data []byte) string {
	m := identifyPath(s, kit.Write("", "stray.ttf", data))[0].Match
	return fmt.Sprintf("%s %v newer=%s withdrawn=%s %q", m.Kind, m.Releases, m.Newer, m.Withdrawn, string(m.Differing))
}

// edited changes one table of a font, and leaves its checksum stale.
func edited(data []byte, tag string, edit func(table []byte)) []byte {
	data = slices.Clone(data)
	start, length := kit.Place(data, tag)
	edit(data[start : start+length])
	return data
}

// widened makes a character of Go Regular wider.
func widened(code rune, by uint16) []byte {
	glyph, _ := kit.Must(kit.Must(font.Open(goregular.TTF)).Font(0).CharacterMap()).Glyph(code)
	return edited(goregular.TTF, "hmtx", func(hmtx []byte) {
		binary.BigEndian.PutUint16(hmtx[4*glyph:], binary.BigEndian.Uint16(hmtx[4*glyph:])+by)
	})
}

func repacked(data []byte) []byte { return kit.WOFF(data, "", "") }

func TestACopyIsAlwaysFoundAndASiblingStyleNever(t *testing.T) {
	python, script := kit.Python(t, "fontTools", "brotli"), kit.Must(filepath.Abs("testdata/strays.py"))
	s := newStore(t)
	kit.WriteAll("all", map[string][]byte{
		"Go Regular.ttf": goregular.TTF, "Go Bold.ttf": gobold.TTF,
		"Go Medium.ttf": gomedium.TTF, "Go Italic.ttf": goitalic.TTF,
	})
	kit.Check(os.Mkdir("strays", 0o777))
	kit.Run(t, "", python, script, "all", "strays", "1", "8")
	ship(s, "Go-2", goregular.TTF, gobold.TTF, gomono.TTF)

	results := identifyPath(s, "strays")
	for _, result := range results {
		style, _, _ := strings.Cut(filepath.Base(result.Path), "-")
		want := lookup.Match{Kind: lookup.None}
		if style == "Go Regular" || style == "Go Bold" {
			want = lookup.Match{Kind: lookup.Characters, Font: style}
		}
		if m := result.Match; m.Kind != want.Kind || m.Font != want.Font || len(m.Differing) > 0 || m.Unread != "" {
			t.Errorf("%s: %+v", result.Path, m)
		}
	}
	if len(results) != 32 {
		t.Errorf("%d copies were made", len(results))
	}
}

func TestEveryReleaseThatFitsBestIsNamedWithItsStanding(t *testing.T) {
	s := newStore(t)
	want := func(data []byte, want string) {
		t.Helper()
		if got := matchOf(s, data); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	want(goregular.TTF, `none [] newer= withdrawn= ""`)
	ship(s, "Go-1.10", widened('x', 9))
	ship(s, "Go-1.9", goregular.TTF, gobold.TTF)
	ship(s, "Go-1.8", goregular.TTF)
	ship(s, "Mono-9", gomono.TTF)
	want(goregular.TTF, `file [Go-1.8 Go-1.9] newer=Go-1.10 withdrawn= ""`)
	want(repacked(goregular.TTF), `characters [Go-1.8 Go-1.9] newer=Go-1.10 withdrawn= ""`)
	want(widened('y', 1), `characters [Go-1.8 Go-1.9] newer=Go-1.10 withdrawn= "y"`)
	want(widened('x', 9), `file [Go-1.10] newer= withdrawn= ""`)

	kit.Check(s.Withdraw("Go-1.10", "Too wide."))
	kit.Check(s.Withdraw("Go-1.9", "Bold is wrong."))
	want(goregular.TTF, `file [Go-1.8 Go-1.9] newer= withdrawn= ""`)
	want(gobold.TTF, `file [Go-1.9] newer= withdrawn=Bold is wrong. ""`)
	kit.Check(s.Reinstate("Go-1.10"))
	want(repacked(gobold.TTF), `characters [Go-1.9] newer=Go-1.10 withdrawn=Bold is wrong. ""`)

	kit.Check(s.Remove("Go-1.9"))
	want(gobold.TTF, `none [] newer= withdrawn= ""`)
	backups := backup.Store{Profile: s.Profile}
	kit.Must(backups.Undo(t.Context(), backups.Last(), func() {}))
	want(gobold.TTF, `file [Go-1.9] newer=Go-1.10 withdrawn=Bold is wrong. ""`)
}

func TestReleasesAreInOrderThoughALaterOneAddsATwinFamily(t *testing.T) {
	s := newStore(t)
	twin := edited(goregular.TTF, "name", func(table []byte) {
		copy(table, bytes.ReplaceAll(table, []byte("\x00G\x00o"), []byte("\x00N\x00L")))
	})
	ship(s, "Go-1", goregular.TTF)
	ship(s, "Go-2", goregular.TTF)
	ship(s, "Go-3", goregular.TTF, twin)
	if got := matchOf(s, repacked(twin)); !strings.HasPrefix(got, "characters [Go-1 Go-2 Go-3] newer= ") {
		t.Error(got)
	}
}

func TestAnotherPackageOfTheSameVersionIsNotNewer(t *testing.T) {
	s := newStore(t)
	ship(s, "Go-1.0-Desktop", goregular.TTF)
	ship(s, "Go-1.0-Web", repacked(goregular.TTF))
	if got := matchOf(s, goregular.TTF); !strings.HasPrefix(got, "file [Go-1.0-Desktop] newer= ") {
		t.Error(got)
	}
	ship(s, "Go-1.0-fixed", widened('x', 9))
	if got := matchOf(s, goregular.TTF); !strings.HasPrefix(got, "file [Go-1.0-Desktop] newer=Go-1.0-fixed ") {
		t.Error(got)
	}
}

func TestAReleaseThatHoldsTheCatalogueIsRefused(t *testing.T) {
	s := newStore(t)
	s.Folder = filepath.Join("Go", "records")
	kit.Write("Go", "0.ttf", goregular.TTF)
	if _, err := s.Add(t.Context(), Addition{Path: "Go"}); !errors.As(err, new(source.Fault)) {
		t.Errorf("got %v", err)
	}
}

func TestANameIsForOneSetOfFiles(t *testing.T) {
	s := newStore(t)
	ship(s, "Go", goregular.TTF)
	before := kit.FilesIn(s.Path())
	zip := kit.Write("", "Go.ZIP", kit.Zip(map[string][]byte{"Go/0.ttf": goregular.TTF, "Go/.DS_Store": nil}))
	if again := kit.Must(s.Add(t.Context(), Addition{Path: zip, Public: true})); !again.Already {
		t.Error("the folder's zip is taken for another release")
	}
	kit.Write("Go", "OFL.txt", []byte("a licence"))
	if _, err := s.Add(t.Context(), Addition{Path: "Go"}); !errors.Is(err, ErrNameTaken) {
		t.Errorf("got %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	_, err := s.Add(cancelled, Addition{Path: "Go", Name: "Other", Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if differing := kit.Differing(kit.FilesIn(s.Path()), before); differing != nil {
		t.Errorf("%q changed", differing)
	}
	// Where git or a Mac takes two names for one, their records must still differ.
	ship(s, "Gó", gobold.TTF)
	kit.Must(s.Add(t.Context(), Addition{Path: "Go", Name: "GO"}))
	kit.Check(s.SetPublic("Go\u0301", true))
	if names := slices.Collect(maps.Keys(kit.FilesIn(s.Path()))); len(names) != 3 {
		t.Errorf("the folder holds %q", names)
	}
}

func TestADamagedRecordIsNamedAndTheRestAnswer(t *testing.T) {
	s := newStore(t)
	ship(s, "Good", goregular.TTF)
	ship(s, "Bad", gobold.TTF)
	matchOf(s, gobold.TTF) // so that there is an index
	record := kit.Read(s.RecordPath("Bad"))
	kit.Write("", s.RecordPath("Bad"), record[:len(record)-9])
	kit.Write(s.Path(), "copy"+catalogue.Extension, kit.Read(s.RecordPath("Good")))
	kit.Write(s.Path(), "README.md", []byte("Our releases."))
	for range 2 {
		damaged := kit.Must(s.Open()).Damaged
		if len(damaged) != 2 || !strings.Contains(damaged[0], catalogue.RecordName("Bad")) {
			t.Errorf("the damage is %q", damaged)
		}
		got := matchOf(s, goregular.TTF) + matchOf(s, gobold.TTF)
		if !strings.HasPrefix(got, "file [Good]") || !strings.Contains(got, "none") {
			t.Error(got)
		}
	}
	if _, err := s.Add(t.Context(), Addition{Path: "Bad"}); !errors.As(err, new(catalogue.Damage)) {
		t.Errorf("adding over it gives %v", err)
	}
	kit.Check(s.Remove("Bad"))
	ship(s, "Bad")
}

func TestADamagedIndexIsMadeAgain(t *testing.T) {
	s := newStore(t)
	ship(s, "Go", goregular.TTF)
	want := matchOf(s, goregular.TTF)
	index := kit.Read(s.indexPath())
	for _, spoilt := range [][]byte{nil, index[:50], bytes.ReplaceAll(index, []byte("Shards"), []byte("Shreds"))} {
		kit.Write("", s.indexPath(), spoilt)
		if got := matchOf(s, goregular.TTF); got != want {
			t.Error(got)
		}
	}
}
