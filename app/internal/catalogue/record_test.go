package catalogue

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var goRegular = kit.Must(font.Open(goregular.TTF))

func goRelease() *Release {
	var survey Survey
	kit.Check(survey.AddFonts(context.Background(), "Go.ttf", "0123", goRegular, func(float64) {}))
	release := survey.Release()
	release.Files[0].Fonts[0].Source = "" // since tests change its fingerprints
	release.Name = "Go"
	return release
}

func contentOf(r *Release) []byte {
	return kit.Must(io.ReadAll(kit.Must(gzip.NewReader(bytes.NewReader(kit.Must(r.Encode()))))))
}

func indexOf(releases []*Release, read func(size int)) *lookup.Index {
	parts := BuildIndex(releases, nil)
	return kit.Must(lookup.Open(func(number int) ([]byte, error) {
		read(len(parts[number]))
		return parts[number], nil
	}))
}

// FuzzRecord starts inside the gzip, whose checksum would stop nearly every change.
func FuzzRecord(f *testing.F) {
	small := goRelease()
	p := kit.Must(decodePrint(small.prints[0]))
	p.Characters = p.Characters[60:72]
	p.Proportions = p.Proportions[:3]
	small.prints[0] = encodePrint(p)
	f.Add(contentOf(small))
	f.Fuzz(func(t *testing.T, content []byte) {
		release, err := decodeContent(content)
		if err != nil {
			return
		}
		if again := kit.Must(Decode(kit.Must(release.Encode()))); !bytes.Equal(contentOf(again), contentOf(release)) {
			t.Error("the record changes when it is saved")
		}
		for _, member := range release.Fonts() {
			release.Characters(member)
		}
		kit.Must(Identify(t.Context(), indexOf([]*Release{release}, func(int) {}), goRegular))
	})
}

// FuzzIndex replaces one part, and gives it the right checksum.
func FuzzIndex(f *testing.F) {
	parts := BuildIndex([]*Release{goRelease()}, nil)
	for number, part := range parts {
		f.Add(uint8(number), part[:len(part)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, replaced uint8, content []byte) {
		index, err := lookup.Open(func(number int) ([]byte, error) {
			if number == int(replaced)%len(parts) {
				return binary.BigEndian.AppendUint32(slices.Clone(content), crc32.ChecksumIEEE(content)), nil
			}
			if number < 0 || number >= len(parts) {
				return nil, fs.ErrNotExist
			}
			return parts[number], nil
		})
		if err != nil {
			return
		}
		if m, _ := index.ByHash("not shipped"); m.Kind != lookup.None {
			t.Errorf("got %+v", m)
		}
		_, _ = index.ByHash("0123")
		_, _ = Identify(t.Context(), index, goRegular)
	})
}

func TestALatinFontsRecordIsAbout4KB(t *testing.T) {
	if size := len(kit.Must(goRelease().Encode())); size > 5000 {
		t.Errorf("Go Regular's has %d bytes", size)
	}
}

func TestARecordOfALaterFormatIsNotRead(t *testing.T) {
	for _, key := range []string{`"format":`, `"fingerprint":`} {
		later := bytes.Replace(contentOf(goRelease()), []byte(key+"1"), []byte(key+"2"), 1)
		if _, err := decodeContent(later); !errors.Is(err, ErrLaterFormat) {
			t.Errorf("%s 2 gives %v", key, err)
		}
	}
}

// amongOthers returns Go Regular's release, and as many of other fonts that have its characters.
func amongOthers(count int) []*Release {
	random := rand.New(rand.NewPCG(1, 2))
	releases := []*Release{goRelease()}
	model := releases[0]
	for i := range count {
		p := kit.Must(decodePrint(model.prints[0]))
		for j := range p.Characters {
			p.Characters[j].Outline = 1 | random.Uint32()
		}
		for j := range p.Proportions {
			p.Proportions[j].Advance += 100 + random.Int32N(500)
		}
		member := model.Files[0].Fonts[0]
		member.Family = fmt.Sprint("Family ", i)
		files := []File{{SHA256: fmt.Sprint(i), Fonts: []Font{member}}}
		releases = append(releases, &Release{Name: member.Family, Files: files, prints: [][]byte{encodePrint(p)}})
	}
	return releases
}

func TestWhatIsReadForOneFontDoesNotGrowWithTheCatalogue(t *testing.T) {
	bytesRead := func(others int) (sum int) {
		index := indexOf(amongOthers(others), func(size int) { sum += size })
		if m := kit.Must(Identify(t.Context(), index, goRegular)); m.Font != "Go Regular" {
			t.Errorf("among %d: %+v", others, m)
		}
		return sum
	}
	if few, many := bytesRead(19), bytesRead(499); 2*many > 3*few {
		t.Errorf("%d bytes among 20 fonts, and %d among 500", few, many)
	}
}

func TestARebuiltFontIsALikenessWithinTheTolerance(t *testing.T) {
	wants := map[int32]lookup.Kind{0: lookup.Likeness, 4: lookup.Likeness, -4: lookup.Likeness, 5: lookup.None}
	for shift, want := range wants {
		release := goRelease()
		p := kit.Must(decodePrint(release.prints[0]))
		for i := range p.Characters {
			p.Characters[i].Glyph = fingerprint.Glyph{Outline: 1}
		}
		for i := range p.Proportions {
			p.Proportions[i].Box[2] += shift // of 2,048
		}
		release.prints[0] = encodePrint(p)
		m := kit.Must(Identify(t.Context(), indexOf([]*Release{release}, func(int) {}), goRegular))
		if m.Kind != want || m.Releases != nil {
			t.Errorf("moved by %d: %+v", shift, m)
		}
	}
}

func TestACopyWithMostCurvesRedrawnIsALikenessIfItsWidthsAreKept(t *testing.T) {
	for _, c := range []struct {
		keptInTen int
		wider     int32
		want      lookup.Kind
	}{{6, 0, lookup.Characters}, {4, 0, lookup.Likeness}, {4, 1, lookup.None}, {2, 0, lookup.None}} {
		release := goRelease()
		p := kit.Must(decodePrint(release.prints[0]))
		p.Proportions = nil
		for i := range p.Characters {
			if i%10 >= c.keptInTen {
				p.Characters[i].Outline++
				p.Characters[i].Advance += c.wider
			}
		}
		release.prints[0] = encodePrint(p)
		if m := kit.Must(Identify(t.Context(), indexOf([]*Release{release}, func(int) {}), goRegular)); m.Kind != c.want {
			t.Errorf("%+v gives %s", c, m.Kind)
		}
	}
}

func TestNamesAreOrderedNaturally(t *testing.T) {
	want := []string{"Acme", "Acme 1.9", "acme 1.10", "Acme 1.10.1", "Acme 02", "Acme 10", "Acme B"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, compareNaturally)
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
