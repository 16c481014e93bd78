package ui

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheListFiltersSortsAndSelects(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.write("a-bold.ttf", plain)
	h.write("b-bold.ttf", plain)
	h.write("c.ttf", goregular.TTF)
	h.write("d.ttf", plain[:100])
	h.drop(h.dir)
	choices := find[*widget.Select](h)
	for _, step := range []struct {
		act  func()
		want string
	}{
		{func() { choices[1].SetSelected("Worst first") }, "d.ttf a-bold.ttf b-bold.ttf c.ttf"},
		{func() { choices[1].SetSelected("Largest first") }, "c.ttf a-bold.ttf b-bold.ttf d.ttf"},
		{func() { choices[0].SetSelected("Damaged") }, "d.ttf"},
		{func() { choices[0].SetSelected(anyVerdict); h.w.files.search.SetText("BOLD") }, "a-bold.ttf b-bold.ttf"},
		{func() { h.w.files.search.SetText("go regular") }, "c.ttf"},
		{func() { h.w.files.search.SetText(""); choices[1].SetSelected("By folder") }, "a-bold.ttf b-bold.ttf c.ttf d.ttf"},
	} {
		h.do(step.act)
		if strings.Join(h.names(), " ") != step.want {
			t.Fatalf("the list is %q, want %s", h.names(), step.want)
		}
	}
	h.key(fyne.KeyEnd)
	h.sees("cut short")
	h.click("a-bold", 0)
	h.click("c.ttf", fyne.KeyModifierShift)
	h.click("b-bold", fyne.KeyModifierShortcutDefault)
	h.press("Sign 2 fonts")
	h.wantStatus(dsig.Trusted, "a-bold.ttf", "c.ttf")
	h.wantStatus(dsig.Unsigned, "b-bold.ttf")
}

// writeFonts fills a new folder with small fonts, each a style of one family, and returns it.
func writeFonts(tb testing.TB, count int) string {
	folder := tb.TempDir()
	named := kit.Font(append(kit.Tables(), kit.Table{Tag: "name"})...)
	for i := range count {
		style := fmt.Sprintf("%04d", i)
		kit.Write(folder, style+".ttf", kit.Font(tablesOf(named, "Acme", style)...))
	}
	return folder
}

// pressCost runs presses of ↓ that each scroll the list by one row, and returns
// the median of what measure counts during one.
func (h *harness) pressCost(presses int, measure func() int64) float64 {
	const from, run = 14, 5 // rows that 20 fonts have too, and that are off the first screen
	var costs []int64
	for len(costs) < presses {
		h.key(fyne.KeyHome)
		h.do(func() { h.w.files.clicked(from, 0) })
		for range run {
			before := measure()
			h.w.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
			costs = append(costs, measure()-before)
			h.do(func() {})
		}
	}
	slices.Sort(costs)
	return float64(costs[len(costs)/2])
}

// maxPressRatio is how much more a press may cost among 2,000 fonts than among 20.
const maxPressRatio = 1.2

// Memory stands in for time, which a busy machine would blur.
func TestTwoThousandFontsMakeAScreenOfRowsAndAPressCostsNoMore(t *testing.T) {
	allocated := func() int64 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.TotalAlloc)
	}
	h := newHarness(t)
	h.signAs(acme)
	h.drop(writeFonts(t, 20))
	few := h.pressCost(10, allocated)

	h.menu("Clear the List")
	h.drop(writeFonts(t, 2000))
	many := h.pressCost(10, allocated)
	if many > maxPressRatio*few {
		t.Errorf("a press takes %.0f bytes among 2,000 fonts, and %.0f among 20", many, few)
	}

	rows := 0
	create := h.w.files.CreateItem
	h.w.files.CreateItem = func() fyne.CanvasObject {
		rows++
		return create()
	}
	h.key(fyne.KeyEnd)
	h.sees("2000 fonts: 2000 unsigned", "1999.ttf")
	if rows > 40 {
		t.Errorf("%d rows were made", rows)
	}
}

// BenchmarkMovingDownTheList times the UI thread's work for a press of ↓, without
// the painting, in turns so that both sides meet the same machine.
func BenchmarkMovingDownTheList(b *testing.B) {
	const rounds, presses = 5, 20
	clock := func() int64 { return time.Now().UnixNano() }
	h := newHarness(b)
	h.signAs(acme)
	folders := []string{writeFonts(b, 2000), writeFonts(b, 20)}
	var times [2][]float64
	for range rounds {
		for i, folder := range folders {
			h.drop(folder)
			times[i] = append(times[i], h.pressCost(presses, clock)/1e6)
			h.menu("Clear the List")
		}
	}
	many := slices.Sorted(slices.Values(times[0]))[rounds/2]
	few := slices.Sorted(slices.Values(times[1]))[rounds/2]
	fmt.Printf("a press of ↓ among 2,000 fonts / among 20: %.2f ms / %.2f ms = %.2f× (at most %g×)\n", many, few, many/few, maxPressRatio)
	if many > maxPressRatio*few {
		b.Error("over the limit")
	}
}
