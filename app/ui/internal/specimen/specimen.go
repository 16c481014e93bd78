// Package specimen sets a font's name and a line of text in the font itself.
//
// The drawing happens in a child process. A broken font can make a shaper loop
// for ever, overflow its stack or exhaust memory, and recover catches none of
// those.
package specimen

import (
	"context"
	"image"
	"image/color"
	"io/fs"
)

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

var drawing = newTask("specimen", render)

// Draw runs this program again to draw a specimen, so the program must call
// ServeIfChild first thing.
func Draw(ctx context.Context, files fs.FS, name string, request Request) (Specimen, error) {
	return drawing.run(ctx, request, File{files, name})
}
