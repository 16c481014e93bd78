// Package specimen sets a font's name and a sample of text in the font itself.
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
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
)

// LineHeight is how many times as high as its type the picture of a name is, whatever
// the font, so that its room can be kept before it is drawn. Taller ink is set smaller.
const LineHeight = 1.5

// MaxText is how many characters of a name or a text are set.
const MaxText = 120

// Request says what to draw. Sizes are in points.
type Request struct {
	Member   int
	Location font.Location // nil for a variable font's default

	Name     string
	NameSize float32
	// NameInstance has a variable font named for the instance that is drawn, in
	// place of Name.
	NameInstance bool

	Text   string  // empty for a sample that suits the font
	Width  float32 // the room for the name, and for the sample; 0 for plenty
	Height float32 // the room for the sample, which is as large as that allows; 0 for none

	Scale float32 // pixels for each point
	Ink   color.NRGBA
}

// Specimen is the result. Its text comes from the font.
type Specimen struct {
	Title string
	Name  *image.NRGBA // Title in the font, or nil where it could not be read in it

	Text        string
	Sample      *image.NRGBA // Text in the font
	RightToLeft bool         // the sample belongs at the right of its room
	NoSample    string       // why Sample is nil, if it was asked for
	Lacking     string       // the characters of Text that the font does not have

	Space font.DesignSpace
}

var drawing = newTask("specimen", render)

// Draw runs this program again to draw a specimen, so the program must call
// ServeIfChild first thing.
func Draw(ctx context.Context, files fs.FS, name string, request Request) (Specimen, error) {
	return drawing.run(ctx, request, File{files, name})
}

// Order is a request with its font.
type Order struct {
	File
	Request
}

// numbered is a request for the font at an index among a child's files.
type numbered struct {
	File    int
	Request Request
}

var drawingAll = newTask("specimens", func(requests []numbered, files [][]byte) ([]Specimen, error) {
	all := make([]Specimen, len(requests))
	for i, r := range requests {
		all[i], _ = render(r.Request, files[r.File:]) // one that can't be read gets no pictures
	}
	return all, nil
})

// DrawAll is Draw for a family, whose files lie in one FS. One child draws it all, which
// is quicker, and lets the pictures appear together.
func DrawAll(ctx context.Context, orders []Order) ([]Specimen, error) {
	var files []File
	var requests []numbered
	for _, o := range orders {
		at := slices.IndexFunc(files, func(f File) bool { return f.Name == o.File.Name }) // a collection is sent once
		if at < 0 {
			at = len(files)
			files = append(files, o.File)
		}
		requests = append(requests, numbered{at, o.Request})
	}
	return drawingAll.run(ctx, requests, files...)
}
