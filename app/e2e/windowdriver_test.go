//go:build linux

package e2e

import (
	"fmt"
	"hash/crc32"
	"image"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The window offers nothing to read but its pixels. So each step waits for a
// colour of the light theme in a place, and never for a time.
const (
	blue  = 0x3D4FC4 // a main button, and the edge of a field that has the focus
	green = 0x1A7A43
	amber = 0x975A00
)

// Places on the screen, with the window at its top left.
var (
	toolbarEnd   = image.Rect(800, 40, 1000, 100)
	bannerIcon   = image.Rect(0, 100, 45, 135)
	bannerButton = image.Pt(920, 120)
	listIcons    = image.Rect(10, 170, 62, 620)
	sheetIcons   = image.Rect(215, 100, 255, 600)
	sheetArea    = image.Rect(205, 100, 795, 600)
)

// desktop works the real window with a mouse and a keyboard.
type desktop struct {
	*testing.T
	screen
}

func newDesktop(t *testing.T) desktop {
	kit.Need(t, "openbox", "xdotool")
	d := desktop{t, newScreen(t)}
	t.Setenv("FYNE_THEME", "light")
	ready := filepath.Join(t.TempDir(), "ready")
	t.Cleanup(start(exec.Command("openbox", "--startup", "touch "+ready)))
	d.until("the window manager", func() bool { return exists(ready) })
	return d
}

func exists(path string) bool { return len(kit.Must(filepath.Glob(path))) > 0 }

func (d desktop) until(what string, holds func() bool) {
	d.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("gave up waiting for %s; the screen is in %s", what, d.save())
		}
	}
}

func (d desktop) xdotool(format string, args ...any) string {
	d.Helper()
	return strings.TrimSpace(string(kit.Run(d, "", "timeout", strings.Fields("2m xdotool "+fmt.Sprintf(format, args...))...)))
}

// rest is for other programs' windows, whose colours are not ours to know. It
// waits for one picture to stay a while, or for a blinking cursor to go on long enough.
func (d desktop) rest() {
	var last uint32
	var same, looks int
	d.until("the screen to rest", func() bool {
		now := crc32.ChecksumIEEE(d.pixels)
		if same, looks = same+1, looks+1; now != last {
			same, last = 0, now
		}
		return same > 8 || looks > 60
	})
}

// place waits for a window, moves it and gives it the keyboard.
func (d desktop) place(title string, x, y int) (id string) {
	d.Helper()
	id = d.xdotool("search --sync --onlyvisible --name %s", title)
	d.xdotool("windowmove %[1]s %d %d windowactivate --sync %[1]s", id, x, y)
	d.rest()
	return id
}

func (d desktop) launch() (stop func()) {
	d.Helper()
	stop = start(exec.Command(window(d)))
	d.Cleanup(stop)
	d.place("^FontSeal$", 0, 0)
	d.until("the first frame", func() bool { _, found := d.line(blue, 120, image.Rect(400, 300, 600, 600)); return found })
	return stop
}

// drop drags a file from another program's window. That program must live until
// the window has asked it for the file's name, so it is left to the test's end.
func (d desktop) drop(path string) {
	d.Helper()
	source := filepath.Join(scratch, "dragsource")
	if !exists(source) {
		kit.Run(d, "", "sh", "-c", `cc "$1" -o "$2" $(pkg-config --cflags --libs gtk+-3.0)`, "sh", kit.Shared(d, "tools/dragsource.c"), source)
	}
	d.Cleanup(start(exec.Command(source, path)))
	from := d.place("^dragsource$", 1100, 100)
	d.xdotool("set_window --name used %[1]s mousemove --window %[1]s 20 15 mousedown 1", from)
	for x := 1080; x > 600; x -= 60 {
		d.xdotool("mousemove %d 300 sleep 0.05", x)
	}
	d.xdotool("sleep 0.3 mouseup 1 search --onlyvisible --name ^FontSeal$ windowactivate --sync")
}

func (d desktop) click(at image.Point) {
	d.Helper()
	d.xdotool("mousemove %d %d sleep 0.2 click 1", at.X, at.Y)
}

// mainButton waits until the toolbar's has something to do.
func (d desktop) mainButton() (at image.Point) {
	d.Helper()
	d.until("the main button", func() (found bool) {
		at, found = d.line(blue, 120, toolbarEnd)
		return found
	})
	return at.Add(image.Pt(0, 12))
}

func (d desktop) clickMain() {
	d.Helper()
	d.click(d.mainButton())
}

// clickLastInSheet presses the lowest of the buttons at a sheet's left edge.
func (d desktop) clickLastInSheet() {
	d.Helper()
	const grey, left = 0xEAEAEA, 232
	var at image.Point
	d.until("a sheet with buttons", func() bool {
		if _, undimmed := d.line(0xFFFFFF, 100, image.Rect(800, 560, 990, 600)); undimmed {
			return false
		}
		for y := sheetArea.Max.Y; y > 400; y-- {
			if d.at(left-10, y) == 0xFFFFFF && d.at(left, y) == grey && d.at(left, y-10) == grey {
				at = image.Pt(left+20, y-10)
				return true
			}
		}
		return false
	})
	d.click(at)
}

// answer waits for a sheet's field to have the focus, fills it and those after
// it, and presses Return.
func (d desktop) answer(values ...string) {
	d.Helper()
	d.until("a field", func() bool { _, found := d.line(blue, 350, sheetArea); return found })
	for i, value := range values {
		if i > 0 {
			d.xdotool("key Tab")
		}
		d.xdotool("type %s", value)
	}
	d.xdotool("key Return")
}
