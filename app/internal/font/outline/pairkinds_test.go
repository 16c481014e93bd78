package outline

import (
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// kerned gives a font the features of its third argument, and two pairs in a kern table.
const kerned = `
import sys
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0
font, pairs = TTFont(sys.argv[1]), KernTable_format_0()
pairs.coverage, pairs.kernTable = 1, {("T", "o"): -7, ("V", "a"): -7}
font["kern"] = newTable("kern")
font["kern"].version, font["kern"].kernTables = 0, [pairs]
addOpenTypeFeaturesFromString(font, sys.argv[3])
font.save(sys.argv[2])
`

func TestOnePairOfEachKindStandsForTheOthers(t *testing.T) {
	const feature = `
		table GDEF { GlyphClassDef [A T V W a e o], , [grave], ; } GDEF;
		lookup plain useExtension {
			lookupflag IgnoreMarks;
			pos T o -40; pos T e 0; pos V grave -40;
			pos [T V] [a e] -40; subtable; pos [W] [a o] -25;
		} plain;
		feature kern {
			lookup plain;
			lookup second { pos A <0 0 0 0> V <-40 0 0 0>; pos V a -40; } second;
			lookup context { pos W' -9 e; pos A o' <-9 0 0 0>; } context;
			lookup single { pos e <3 0 8 0>; } single;
		} kern;`
	characters := []rune("ATVWaeo`xy")
	for features, wantTo := range map[string]int{feature: -40, "": -7} {
		folder := t.TempDir()
		path := kit.Write(folder, "Go.ttf", goregular.TTF)
		kit.Run(t, "", kit.Python(t, "fontTools"), "-c", kerned, path, path, features)
		f := kit.Must(OpenForKerning(kit.Must(font.Open(kit.Read(path))).Font(0).Tables))
		kinds := f.kindsOf(append(slices.Clone(characters), apart))
		got, hadKinds := f.kerning(characters, kinds), slices.Contains(kinds.isOdd, false)
		kinds.isOdd = slices.Repeat([]bool{true}, len(kinds.isOdd))
		want := f.kerning(characters, kinds)
		if !slices.EqualFunc(got, want, slices.Equal) || got[1][6] != wantTo || !hadKinds {
			t.Errorf("got %v, want %v; sorted into kinds: %t", got, want, hadKinds)
		}
	}
}
