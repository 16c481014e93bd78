package bidi

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	uax9 "github.com/go-text/typesetting/bidi"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// seen returns the characters of runs from left to right, none mirrored.
func seen(line []rune, runs []Run) string {
	var out []rune
	for _, run := range runs {
		part := slices.Clone(line[run.Start:run.End])
		if run.RightToLeft {
			slices.Reverse(part)
		}
		out = append(out, part...)
	}
	return string(slices.DeleteFunc(out, func(r rune) bool { return unicode.Is(unicode.Bidi_Control, r) }))
}

// seenInFyne lays runs out in the order of the string, as Fyne does.
func seenInFyne(line string) string {
	runes := []rune(line)
	return seen(runes, logicalRuns(runes, uax9.LeftToRight))
}

func randomLines() []string {
	parts := []string{"a", "Zz", "א", "בג", "عر", "ی", "1", "2026", "١", "٣٤", "۵", " ", " ", "(", ")", "[", "]", ".", ",", "-", "+", "%", "$", "_", "…"}
	random := rand.New(rand.NewPCG(1, 2))
	lines := make([]string, 3000)
	for i := range lines {
		for range 1 + random.IntN(10) {
			lines[i] += parts[random.IntN(len(parts))]
		}
	}
	return lines
}

// FriBidi is what Pango orders text with.
func TestLinesAreInFriBidisOrder(t *testing.T) {
	kit.NeedLinux(t, "its FriBidi library")
	lines := randomLines()
	file := kit.Write(t.TempDir(), "lines", []byte(strings.Join(lines, "\n")))
	var want []struct{ LeftToRight, RightToLeft string }
	kit.Check(json.Unmarshal(kit.Run(t, ".", kit.Python(t, "ctypes"), "testdata/order.py", file), &want))
	for i, line := range lines {
		runes := []rune(line)
		if got := seen(runes, Runs(runes, true)); got != want[i].RightToLeft {
			t.Errorf("from the right, %+q is seen as %+q, not %+q", line, got, want[i].RightToLeft)
		}
		if got := seenInFyne(Arrange(line)); got != want[i].LeftToRight {
			t.Errorf("%+q is seen as %+q, not %+q", line, got, want[i].LeftToRight)
		}
	}
}

func TestAWordStaysWholeAndEachSignIsOnItsOwn(t *testing.T) {
	want := []string{"שָׁלוֹם", " ", "(", "می\u200Cآیـد", "אב", ")"}
	if got := pieces([]rune(strings.Join(want, ""))); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestArrangingLeavesOtherTextAndItsOwnResultAlone(t *testing.T) {
	for _, line := range []string{"", "Acme (2026).ttf", "น้ำ 字", Arrange("גופן (2026).ttf")} {
		if got := Arrange(line); got != line {
			t.Errorf("%+q became %+q", line, got)
		}
	}
}
