// Package specimen sets a font's name and a line of text in the font itself.
//
// The drawing happens in a child process. A broken font can make a shaper loop
// for ever, overflow its stack or exhaust memory, and recover catches none of
// those.
package specimen

import (
	"bufio"
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"image"
	"image/color"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"runtime/metrics"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/fontseal/fontseal/sfnt"
)

const (
	// childVariable tells a copy of the program that it is the child.
	childVariable = "FONTSEAL_SPECIMEN"

	timeLimit   = 8 * time.Second
	memoryLimit = 3 << 29 // 1.5 GB: room for the largest real collection
)

// turns keeps a family's worth of requests from starting all at once.
var turns = semaphore.NewWeighted(2)

// Request says what to draw. Sizes are in points.
type Request struct {
	Member   int
	Name     string
	NameSize float32
	LineSize float32 // 0 for no line of text
	Scale    float32 // pixels for each point
	Ink      color.NRGBA
}

// Specimen is the result. Name is nil if the font lacks the letters for it.
type Specimen struct {
	Name, Line *image.NRGBA
	Text       string // of Line
}

// Draw runs this program again to draw a specimen, so the program must call
// ServeIfChild first thing. The font reaches the child through a pipe, and may
// thus be in a zip.
func Draw(ctx context.Context, files fs.FS, name string, request Request) (s Specimen, err error) {
	if err := turns.Acquire(ctx, 1); err != nil {
		return s, err
	}
	defer turns.Release(1)
	font, err := files.Open(name)
	if err != nil {
		return s, err
	}
	defer func() { _ = font.Close() }()
	program, err := os.Executable()
	if err != nil {
		return s, err
	}
	var input bytes.Buffer
	if err := gob.NewEncoder(&input).Encode(request); err != nil {
		return s, err
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	child := exec.CommandContext(ctx, program)
	child.Env = append(os.Environ(), childVariable+"=1", "DISPLAY=", "GDK_BACKEND=x11") // keeps GTK's start-up off the screen
	child.Stdin = io.MultiReader(&input, io.LimitReader(font, sfnt.MaxFileSize))
	output, err := child.Output()
	if err != nil || gob.NewDecoder(bytes.NewReader(output)).Decode(&s) != nil {
		return Specimen{}, errors.New("this font can't be drawn")
	}
	return s, nil
}

// ServeIfChild draws a specimen and exits, if Draw started this process.
func ServeIfChild() {
	if os.Getenv(childVariable) == "" {
		return
	}
	go watchdog()
	var request Request
	input := bufio.NewReader(os.Stdin) // or gob makes its own, and reads into the font
	if gob.NewDecoder(input).Decode(&request) == nil {
		if s, err := render(input, request); err == nil && gob.NewEncoder(os.Stdout).Encode(s) == nil {
			os.Exit(0)
		}
	}
	os.Exit(1)
}

// watchdog also keeps the time, in case the parent is gone.
func watchdog() {
	used := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	for start := time.Now(); time.Since(start) < timeLimit; time.Sleep(20 * time.Millisecond) {
		if metrics.Read(used); used[0].Value.Uint64() > memoryLimit {
			break
		}
	}
	os.Exit(1)
}
