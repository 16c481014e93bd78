//go:build !js

package main

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/report"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// scribbled returns Go Regular with a random curve for each of its glyphs.
func scribbled(random *rand.Rand) []byte {
	const points = 6
	font := kit.Must(sfnt.Parse(goregular.TTF))
	tables := map[string][]byte{}
	for _, table := range font.Members()[0].Tables {
		tables[table.Tag] = font.Data(table)
	}
	var glyf, loca []byte
	for range binary.BigEndian.Uint16(tables["maxp"][4:]) {
		loca = binary.BigEndian.AppendUint16(loca, uint16(len(glyf)/2))
		// One contour, an empty box, the last point's number, and no instructions.
		glyf = kit.Must(binary.Append(glyf, binary.BigEndian, []int16{1, 0, 0, 0, 0, points - 1, 0}))
		glyf = append(glyf, 1, 0, 1, 0, 1, 0) // on the curve and off it, in turn
		for range 2 * points {
			glyf = binary.BigEndian.AppendUint16(glyf, uint16(random.IntN(800)-400))
		}
	}
	tables["glyf"] = glyf
	tables["loca"] = binary.BigEndian.AppendUint16(loca, uint16(len(glyf)/2))
	var all []kit.Table
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		all = append(all, kit.Table{Tag: tag, Data: tables[tag]})
	}
	return kit.Font(all...)
}

// BenchmarkWhatThePageDownloads has Chromium recognise one web font among 20 catalogued
// fonts and among 2,000. The programs are the same for both, so the records are counted apart.
func BenchmarkWhatThePageDownloads(b *testing.B) {
	const fontsInARelease = 20
	random := rand.New(rand.NewPCG(29, 0))
	top := b.TempDir()
	catalogue := filepath.Join(top, "catalogue")
	wanted := scribbled(random)
	stray := kit.Write(top, "stray.woff", kit.WOFF(wanted, "", ""))
	kit.Write(top, "Family0/Wanted.ttf", wanted)

	var recordBytes []int
	catalogued := 1
	for _, size := range []int{20, 2000} {
		var releases []string
		for ; catalogued < size; catalogued++ {
			release := filepath.Join(top, fmt.Sprint("Family", catalogued/fontsInARelease))
			kit.Write(release, fmt.Sprint(catalogued, ".ttf"), scribbled(random))
			releases = append(releases, release)
		}
		cli(b, append([]string{"catalogue", "add", "--public", "--catalogue", catalogue}, slices.Compact(releases)...)...)
		s := publish(b, "--cert", certFile(b, acme), "--catalogue", catalogue)
		s.openIn(b, newChromiumTab(b)).one(report.Recognised, "Family0", stray)

		fetched := s.served.take()
		b.ReportMetric(float64(s.sizeOf(fetched)), fmt.Sprint("bytes-among-", size))
		records := slices.DeleteFunc(fetched, func(path string) bool { return !strings.HasPrefix(path, "records/") })
		recordBytes = append(recordBytes, s.sizeOf(records))
		b.ReportMetric(float64(s.sizeOf(records)), fmt.Sprint("record-bytes-among-", size))
	}
	if recordBytes[1] > 2*recordBytes[0] {
		b.Errorf("the records take %d bytes among 20 fonts, and %d among 2,000", recordBytes[0], recordBytes[1])
	}
}
