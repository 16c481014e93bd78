//go:build linux

package e2e

import (
	"fmt"
	"hash/crc32"
	"image"
	"os"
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
	toolbarEnd   = image.Rect(800, 20, 1000, 80)
	bannerIcon   = image.Rect(0, 80, 45, 112)
	bannerButton = image.Pt(920, 96)
	listIcons    = image.Rect(10, 150, 62, 600)
	sheetIcons   = image.Rect(215, 80, 255, 580)
	sheetArea    = image.Rect(205, 80, 795, 580)
)

// placement has the window manager put each window in its place as it appears.
// A request to move one can come too early, and be lost.
const placement = `<openbox_config xmlns="http://openbox.org/3.4/rc"><applications>
<application class="*"><decor>no</decor><focus>yes</focus><position force="yes"><x>0</x><y>0</y></position></application>
<application title="dragsource"><position force="yes"><x>1100</x><y>100</y></position></application>
</applications></openbox_config>`

// desktop works the real window with a mouse and a keyboard.
type desktop struct {
	*testing.T
	screen
	window string // FontSeal's ID, once it is launched
}

func newDesktop(t *testing.T) *desktop {
	kit.Need(t, "openbox", "xdotool")
	d := &desktop{T: t, screen: newScreen(t)}
	t.Setenv("FYNE_THEME", "light")
	ready := filepath.Join(t.TempDir(), "ready")
	t.Cleanup(start(exec.Command("openbox", "--config-file", kit.Write(t.TempDir(), "rc.xml", []byte(placement)), "--startup", "touch "+ready)))
	d.until("the window manager", func() bool { return exists(ready) })
	return d
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (d *desktop) until(what string, holds func() bool) {
	d.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("gave up waiting for %s; the screen is in %s", what, d.save())
		}
	}
}

func (d *desktop) xdotool(format string, args ...any) {
	d.Helper()
	kit.Run(d, "", "timeout", strings.Fields("2m xdotool "+fmt.Sprintf(format, args...))...)
}

// rest is for other programs' windows, whose colours are not ours to know. It
// waits for one picture to stay a while, or for a blinking cursor to go on long enough.
func (d *desktop) rest() {
	var last uint32
	var same, looks int
	d.until("the screen to rest", func() bool {
		now := crc32.ChecksumIEEE(d.pixels)
		same = same + 1
		looks = looks + 1
		if now != last {
			same, last = 0, now
		}
		return same > 8 || looks > 60
	})
}

// await returns the ID of a new window once it has the keyboard.
func (d *desktop) await(title string) (id string) {
	d.Helper()
	d.until("the window "+title, func() bool {
		active, _ := exec.Command("xdotool", "getactivewindow").Output() // which fails while there is none
		id = strings.TrimSpace(string(active))
		name, _ := exec.Command("xdotool", "getwindowname", id).Output()
		return strings.TrimSpace(string(name)) == title
	})
	return id
}

func (d *desktop) launch() (stop func()) {
	d.Helper()
	stop = start(exec.Command(window(d)))
	d.Cleanup(stop)
	d.window = d.await("FontSeal")
	d.until("the first frame", func() bool { _, found := d.line(blue, 120, image.Rect(400, 300, 600, 600)); return found })
	return stop
}

// drop drags a file from another program's window. That program must live until
// the window has asked it for the file's name, so it is left to the test's end.
func (d *desktop) drop(path string) {
	d.Helper()
	source := filepath.Join(scratch, "dragsource")
	if !exists(source) {
		kit.Run(d, "", "sh", "-c", `cc "$1" -o "$2" $(pkg-config --cflags --libs gtk+-3.0)`, "sh", kit.Shared(d, "tools/dragsource.c"), source)
	}
	d.Cleanup(start(exec.Command(source, path)))
	from := d.await("dragsource")
	d.rest()
	d.xdotool("mousemove --window %s 20 15 sleep 0.1 mousedown 1", from)
	for x := 1080; x > 600; x -= 60 {
		d.xdotool("mousemove %d 300 sleep 0.05", x)
	}
	d.xdotool("sleep 0.5 mouseup 1 windowactivate --sync %s", d.window)
}

func (d *desktop) click(at image.Point) {
	d.Helper()
	d.xdotool("mousemove %d %d sleep 0.2 click 1", at.X, at.Y)
}

// mainButton waits until the toolbar's has something to do.
func (d *desktop) mainButton() (at image.Point) {
	d.Helper()
	d.until("the main button", func() (found bool) {
		at, found = d.line(blue, 120, toolbarEnd)
		return found
	})
	return at.Add(image.Pt(0, 12))
}

func (d *desktop) clickMain() {
	d.Helper()
	d.click(d.mainButton())
}

// clickLastInSheet presses the lowest of the buttons at a sheet's left edge.
func (d *desktop) clickLastInSheet() {
	d.Helper()
	const grey, left = 0xEAEAEA, 232
	var at image.Point
	d.until("a sheet with buttons", func() bool {
		if _, undimmed := d.line(0xFFFFFF, 100, image.Rect(800, 540, 990, 580)); undimmed {
			return false
		}
		for y := sheetArea.Max.Y; y > 380; y-- {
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
func (d *desktop) answer(values ...string) {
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
