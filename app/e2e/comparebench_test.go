//go:build linux

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// nextVersion moves a point in every tenth glyph of each font, and tightens one kerning pair.
const nextVersion = `
import logging, sys
from fontTools.ttLib import TTFont
logging.disable(logging.WARNING)
for old, new in zip(sys.argv[1::2], sys.argv[2::2]):
    font = TTFont(old)
    for name in font.getGlyphOrder()[::10]:
        glyph = font["glyf"][name]
        if glyph.numberOfContours > 0:
            glyph.coordinates[0] = glyph.coordinates[0][0], glyph.coordinates[0][1] + 5
    if "kern" in font and font["kern"].kernTables:
        font["kern"].kernTables[0]["T", "o"] = -200
    font.save(new)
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

// byStorage is the last release that compared how glyphs are stored, and measured no kerning.
const byStorage = "43c48f347516dfb267b6794df49d4fb5688f5051"

func comparing(b *testing.B, program, old, new string) timed {
	return func() time.Duration {
		began := time.Now()
		findDifferences(b, program, "compare", old, new)
		return time.Since(began)
	}
}

// twoReleases returns the two that FONTSEAL_RELEASES lists as PATH lists folders, or else
// some installed families and an update of them.
func twoReleases(b *testing.B) (old, new string) {
	if paths := filepath.SplitList(os.Getenv("FONTSEAL_RELEASES")); len(paths) == 2 {
		return paths[0], paths[1]
	}
	files := realRelease()
	old, new = kit.WriteAll(b.TempDir(), files), kit.WriteAll(b.TempDir(), files)
	args := []string{"-c", nextVersion}
	for name := range files {
		if filepath.Ext(name) == ".ttf" {
			args = append(args, filepath.Join(old, name), filepath.Join(new, name))
		}
	}
	kit.Run(b, "", kit.Python(b, "fontTools"), args...)
	return old, new
}

func BenchmarkComparingTwoReleases(b *testing.B) {
	old, new := twoReleases(b)
	released := releasedCLI(b, byStorage)
	compare("compare two releases / 43c48f3", 2, comparing(b, cli(b), old, new), comparing(b, released, old, new))
}

// nestedComponents writes two fonts of 48 KB, each of whose 3,000 glyphs has 108,000 points.
const nestedComponents = `
import struct, sys
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.DefaultTable import DefaultTable
def composite(parts):
    flags = lambda i: 0x02 | 0x20 * (i < len(parts) - 1)
    return struct.pack(">5h", -1, 0, 0, 0, 0) + b"".join(struct.pack(">HHbb", flags(i), part, i, 0) for i, part in enumerate(parts))
for step, path in enumerate(sys.argv[2:], 1):
    simple = struct.pack(">5h2H", 1, 0, 0, 0, 0, 29, 0) + bytes([0x37] * 30 + [step] * 60)
    glyphs = [b"", simple, composite([1] * 60), composite([2] * 60)] + [composite([3])] * 3000
    ends = [sum(map(len, glyphs[:i])) for i in range(len(glyphs) + 1)]
    source, font = TTFont(sys.argv[1]).reader, TTFont()
    tables = {tag: bytearray(source[tag]) for tag in ("OS/2", "cmap", "head", "hhea", "maxp", "name")}
    tables["head"][51], tables["hhea"][34:36], tables["maxp"][4:6] = 1, b"\0\1", struct.pack(">H", len(glyphs))
    tables.update(glyf=b"".join(glyphs), loca=struct.pack(f">{len(ends)}I", *ends), hmtx=bytes(2 + 2 * len(glyphs)))
    for tag, data in tables.items():
        font[tag] = DefaultTable(tag)
        font[tag].data = bytes(data)
    font.save(path)
`

func BenchmarkComparingDeeplyNestedComponents(b *testing.B) {
	const limit = 5 * time.Second
	b.Chdir(b.TempDir())
	base := kit.Write(".", "Go.ttf", goregular.TTF)
	kit.Run(b, "", kit.Python(b, "fontTools"), "-c", nestedComponents, base, "A.ttf", "B.ttf")
	compareOnOneCore("compare or refuse deeply nested components / 5 s", 1,
		comparing(b, cli(b), "A.ttf", "B.ttf"), func() time.Duration { return limit })
}

func BenchmarkComparingTwoCJKFonts(b *testing.B) {
	peak := kit.Write(b.TempDir(), "peak", nil)
	bold := strings.Replace(largeCollection, "Regular", "Bold", 1)
	findDifferences(b, "/usr/bin/time", "--quiet", "-f", "%M", "-o", peak, cli(b), "compare", "--json", largeCollection, bold)
	kilobytes := kit.Must(strconv.ParseFloat(strings.TrimSpace(string(kit.Read(peak))), 64))
	report("peak memory, compare two fonts of 65,535 glyphs / the budget", "MB", kilobytes*1024/1e6, budgetMB, 1)
}
