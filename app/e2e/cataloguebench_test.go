//go:build linux

package e2e

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// failing times a command that must exit with 1, as identify does for a copy.
func failing(b *testing.B, args ...string) timed {
	program := cli(b)
	return func() time.Duration {
		began := time.Now()
		findDifferences(b, program, args...)
		return time.Since(began)
	}
}

func BenchmarkAddingARelease(b *testing.B) {
	b.Setenv("FONTSEAL_HOME", b.TempDir())
	python, program := kit.Python(b, "fontTools"), cli(b)
	for _, folder := range []string{"/usr/share/fonts/truetype/open-sans", "/usr/share/fonts/opentype/urw-base35"} {
		ours := func() time.Duration {
			return process(b, program, "catalogue", "add", "--catalogue", b.TempDir(), folder)()
		}
		theirs := func() time.Duration {
			args := append([]string{"-c", drawEveryGlyph}, kit.Must(filepath.Glob(folder+"/*tf"))...)
			return kit.Must(time.ParseDuration(strings.TrimSpace(string(kit.Run(b, "", python, args...))) + "s"))
		}
		compareOnOneCore("add "+filepath.Base(folder)+" to a catalogue / fontTools draws it", 0.05, ours, theirs)
	}
}

func BenchmarkAddingACJKFamily(b *testing.B) {
	b.Setenv("FONTSEAL_HOME", b.TempDir())
	peak := kit.Write(b.TempDir(), "peak", nil)
	kit.Run(b, "", "/usr/bin/time", "-f", "%M", "-o", peak, cli(b), "catalogue", "add", filepath.Dir(largeCollection))
	kilobytes := kit.Must(strconv.ParseFloat(strings.TrimSpace(string(kit.Read(peak))), 64))
	report("peak memory, add Noto CJK to a catalogue / the budget", "MB", kilobytes*1024/1e6, budgetMB, 1)
}

// shifted returns Go Regular with every glyph wider and further right, which shares no
// fingerprint with any other shift.
func shifted(by int) []byte {
	data := slices.Clone(goregular.TTF)
	start, length := kit.Place(data, "hmtx")
	for at := start; at < start+length; at += 2 {
		binary.BigEndian.PutUint16(data[at:], binary.BigEndian.Uint16(data[at:])+uint16(by))
	}
	return data
}

// catalogueOf returns a catalogue of so many public releases, of 20 fonts each.
func catalogueOf(b *testing.B, releases int) (folder string) {
	const styles = 20
	folder = b.TempDir()
	args := []string{"catalogue", "add", "--public", "--catalogue", folder}
	for r := range releases {
		release := filepath.Join(b.TempDir(), fmt.Sprint("Acme-", r))
		for style := range styles {
			kit.Write(release, fmt.Sprint(style, ".ttf"), shifted(r*styles+style))
		}
		args = append(args, release)
	}
	kit.Run(b, "", cli(b), args...)
	return folder
}

// downloaded returns the kilobytes of its catalogue that a check page reads for one font.
func downloaded(b *testing.B, folder string, stray []byte) (kilobytes float64) {
	releases, _, err := catalogue.ReadAll(os.DirFS(folder))
	parts := catalogue.BuildIndex(kit.Must(releases, err), nil)
	index := kit.Must(lookup.Open(func(number int) ([]byte, error) {
		kilobytes += float64(len(parts[number])) / 1000
		return parts[number], nil
	}))
	kit.Must(index.ByHash("0"))
	if m := kit.Must(catalogue.Identify(b.Context(), index, kit.Must(font.Open(stray)))); m.Kind != lookup.Characters {
		b.Fatalf("the font was not found: %+v", m)
	}
	return kilobytes
}

func BenchmarkIdentifyingOneFont(b *testing.B) {
	b.Setenv("FONTSEAL_HOME", b.TempDir())
	few, many := catalogueOf(b, 1), catalogueOf(b, 100)
	stray := kit.Write(b.TempDir(), "stray.woff", kit.WOFF(shifted(7), "", ""))
	identify := func(folder string) timed { return failing(b, "identify", "--catalogue", folder, stray) }
	compareOnOneCore("identify a web font / verify --strict", 3, identify(few), failing(b, "verify", "--strict", stray))
	compareOnOneCore("identify it among 2,000 fonts / among 20", 2, identify(many), identify(few))
	data := kit.Read(stray)
	report("the catalogue that a page fetches, the same", "KB", downloaded(b, many, data), downloaded(b, few, data), 2)
}

// BenchmarkPlanningFontsThatMapEveryCharacter holds them to fonts that map ten.
func BenchmarkPlanningFontsThatMapEveryCharacter(b *testing.B) {
	b.Setenv("FONTSEAL_HOME", b.TempDir())
	planning := func(lastCharacter uint32) cost {
		oneGroup := []uint32{1, 3<<16 | 10, 12, 13 << 16, 28, 0, 1, 0, lastCharacter, 1}
		cmap := kit.Must(binary.Append(nil, binary.BigEndian, oneGroup))
		hhea := make([]byte, 36)
		hhea[35] = 2 // numberOfHMetrics
		small := kit.Font(kit.Head(), kit.Table{Tag: "cmap", Data: cmap}, kit.Table{Tag: "hhea", Data: hhea},
			kit.Table{Tag: "hmtx", Data: make([]byte, 8)}, kit.Table{Tag: "maxp", Data: []byte{0, 0, 0x50, 0, 0, 2}})
		files := copiesOf(100, "%d.ttf", small)
		files["damaged.ttf"] = small[:40] // so that the plan has an obstacle, and exits with 1
		return costOfFailing(b, "release", "seal", "--dry-run", "--in-place", kit.WriteAll(b.TempDir(), files))
	}
	ten, all := planning(9), planning(0x10FFFF)
	report("processor time, plan 100 fonts that map every character / ten", "ms", all.milliseconds, ten.milliseconds, 2)
	report("peak memory, the same", "MB", all.megabytes, ten.megabytes, 2)
}
