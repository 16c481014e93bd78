package ui

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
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
		{func() { h.w.files.search.SetText(""); choices[1].SetSelected("By name") }, "a-bold.ttf b-bold.ttf c.ttf d.ttf"},
	} {
		if h.do(step.act); strings.Join(h.names(), " ") != step.want {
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

func TestTwoThousandFontsMakeOnlyAScreenOfRows(t *testing.T) {
	h := newHarness(t)
	for i := range 2000 {
		h.write(fmt.Sprintf("%04d.ttf", i), plain)
	}
	h.drop(h.dir)
	rows, create := 0, h.w.files.CreateItem
	h.w.files.CreateItem = func() fyne.CanvasObject { rows++; return create() }
	h.key(fyne.KeyEnd)
	if h.sees("2000 fonts: 2000 unsigned", "1999.ttf"); rows > 40 {
		t.Errorf("%d rows were made", rows)
	}
}
