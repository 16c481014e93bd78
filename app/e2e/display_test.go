//go:build linux

package e2e

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

const screenWidth, screenHeight = 1400, 900

// screen is an X server of the test's own, whose pixels can be read as they change.
type screen struct{ pixels []byte }

func newScreen(t testing.TB, options ...string) screen {
	kit.Need(t, "Xvfb")
	folder := t.TempDir()
	numbers, announce, err := os.Pipe()
	kit.Check(err)
	server := exec.Command("Xvfb", "-displayfd", "3", "-noreset", "-nocursor", "-nolisten", "tcp", "-fbdir", folder, "-screen", "0", fmt.Sprintf("%dx%dx24", screenWidth, screenHeight))
	server.Args = append(server.Args, options...)
	server.ExtraFiles = []*os.File{announce}
	t.Cleanup(start(server))
	kit.Check(announce.Close())
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(kit.Must(bufio.NewReader(numbers).ReadString('\n'))))

	// The programs find no desktop services, and start none.
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path="+filepath.Join(folder, "no-bus"))
	t.Setenv("GSETTINGS_BACKEND", "memory")
	t.Setenv("NO_AT_BRIDGE", "1")
	t.Setenv("XDG_CONFIG_HOME", folder)

	file := kit.Must(os.Open(filepath.Join(folder, "Xvfb_screen0")))
	defer func() { _ = file.Close() }()
	dump := kit.Must(syscall.Mmap(int(file.Fd()), 0, int(kit.Must(file.Stat()).Size()), syscall.PROT_READ, syscall.MAP_SHARED))
	return screen{dump[len(dump)-4*screenWidth*screenHeight:]} // after an XWD header
}

// edges counts the changes of colour down one column. A bare screen has none. It
// is polled beside what is being timed, so it allocates nothing.
func (s screen) edges(x int) (n int) {
	const row = 4 * screenWidth
	for at := row + 4*x; at < len(s.pixels); at += row {
		if !bytes.Equal(s.pixels[at:][:3], s.pixels[at-row:][:3]) {
			n++
		}
	}
	return n
}

// at returns a pixel as 0xRRGGBB.
func (s screen) at(x, y int) uint32 {
	return binary.LittleEndian.Uint32(s.pixels[4*(y*screenWidth+x):]) & 0xFFFFFF
}

// shows allows for antialiasing, which mixes a thin stroke with the grey behind it:
// that keeps its hue, and some of its strength. A grey itself must be exact.
func shows(pixel, colour uint32) bool {
	chroma := func(c uint32) complex128 {
		r := float64(c >> 16)
		g := float64(c >> 8 & 0xFF)
		b := float64(c & 0xFF)
		return complex(r-g, b-g)
	}
	if chroma(colour) == 0 {
		return pixel == colour
	}
	strength, turn := cmplx.Polar(chroma(pixel) / chroma(colour))
	return strength > 0.4 && math.Abs(turn) < 0.25
}

// line returns the middle of the topmost level line of a colour and a length.
func (s screen) line(colour uint32, length int, in image.Rectangle) (middle image.Point, found bool) {
	for y := in.Min.Y; y < in.Max.Y; y++ {
		for x, run := in.Min.X, 0; x < in.Max.X; x++ {
			run++
			if !shows(s.at(x, y), colour) {
				run = 0
			} else if run == length {
				return image.Pt(x-length/2, y), true
			}
		}
	}
	return middle, false
}

// marks counts the things of a colour, such as icons, that lie one above another.
func (s screen) marks(colour uint32, in image.Rectangle) (n int) {
	const height = 28 // a row's icon and its caption count as one
	for {
		top, found := s.line(colour, 1, in)
		if !found {
			return n
		}
		n = n + 1
		in.Min.Y = top.Y + height
	}
}

// save keeps the screen in a file that outlasts the test, and returns its path.
func (s screen) save() string {
	picture := image.NewRGBA(image.Rect(0, 0, screenWidth, screenHeight))
	for i := range screenWidth * screenHeight {
		binary.BigEndian.PutUint32(picture.Pix[4*i:], s.at(i, 0)<<8|0xFF)
	}
	file := kit.Must(os.CreateTemp("", "fontseal-screen-*.png"))
	kit.Check(errors.Join(png.Encode(file, picture), file.Close()))
	return file.Name()
}

// start runs a program until stop is called.
func start(program *exec.Cmd) (stop func()) {
	kit.Check(program.Start())
	ended, end := context.WithCancel(context.Background())
	go func() {
		_ = program.Wait()
		end()
	}()
	return func() {
		_ = program.Process.Signal(syscall.SIGTERM)
		<-ended.Done()
	}
}
