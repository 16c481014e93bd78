//go:build linux

package e2e

import (
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// nextVersion moves a point in every tenth glyph.
const nextVersion = `
import sys
from fontTools.ttLib import TTFont
font = TTFont(sys.argv[1])
for name in font.getGlyphOrder()[::10]:
    glyph = font["glyf"][name]
    if glyph.numberOfContours > 0:
        glyph.coordinates[0] = glyph.coordinates[0][0], glyph.coordinates[0][1] + 5
font.save(sys.argv[2])
`

// drawEveryGlyph prints the seconds that it took, without Python's start or its imports.
const drawEveryGlyph = `
import sys, time
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
began = time.perf_counter()
for path in sys.argv[1:]:
    glyphs = TTFont(path).getGlyphSet()
    for name in glyphs.keys():
        glyphs[name].draw(DecomposingRecordingPen(glyphs))
print(time.perf_counter() - began)
`

// findDifferences runs a command that must exit with 1, as compare does for fonts that differ.
func findDifferences(b *testing.B, program string, args ...string) {
	command := exec.Command(program, args...)
	err := command.Run()
	if command.ProcessState.ExitCode() != 1 {
		b.Fatalf("%q: %v", args, err)
	}
}

func BenchmarkComparingTwoVersions(b *testing.B) {
	const old = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
	python, program := kit.Python(b, "fontTools"), cli(b)
	next := kit.Write(b.TempDir(), "next.ttf", nil)
	kit.Run(b, "", python, "-c", nextVersion, old, next)
	ours := func() time.Duration {
		began := time.Now()
		findDifferences(b, program, "compare", "--json", old, next)
		return time.Since(began)
	}
	theirs := func() time.Duration {
		seconds := strings.TrimSpace(string(kit.Run(b, "", python, "-c", drawEveryGlyph, old, next)))
		return kit.Must(time.ParseDuration(seconds + "s"))
	}
	compareOnOneCore("compare two versions of DejaVu Sans / fontTools draws both", 0.1, ours, theirs)
}

func BenchmarkComparingTwoCJKFonts(b *testing.B) {
	peak := kit.Write(b.TempDir(), "peak", nil)
	bold := strings.Replace(largeCollection, "Regular", "Bold", 1)
	findDifferences(b, "/usr/bin/time", "--quiet", "-f", "%M", "-o", peak, cli(b), "compare", "--json", largeCollection, bold)
	kilobytes := kit.Must(strconv.ParseFloat(strings.TrimSpace(string(kit.Read(peak))), 64))
	report("peak memory, compare two fonts of 65,535 glyphs / the budget", "MB", kilobytes*1024/1e6, budgetMB, 1)
}
