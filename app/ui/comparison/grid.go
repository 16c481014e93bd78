package comparison

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// The grid's measures, in points.
const (
	tileSize      = 104
	captionHeight = 16
	gap           = 8
	rowHeight     = tileSize + 2*captionHeight + gap
	headingHeight = 36
)

// cell is a glyph's place among the shelves.
type cell struct{ shelf, index int }

var noCell = cell{-1, -1}

// grid lays shelves of glyphs out in rows. Only those in view have a tile and a picture.
type grid struct {
	shell   *shell.Shell
	content *fyne.Container
	chosen  func() // is told of a click; may be nil

	shelves  []compared.Shelf
	headings []fyne.CanvasObject
	width    float32
	columns  int // 0 until it has a width
	current  cell

	top, bottom float32 // of the part in view
	tiles       map[cell]*Tile
	spare       []*Tile
	painter     *painter
}

func newGrid(sh *shell.Shell) *grid {
	g := &grid{shell: sh, content: container.NewWithoutLayout(), current: noCell}
	g.painter = &painter{shell: sh, size: tileSize, painted: g.refresh}
	return g
}

func (g *grid) set(shelves []compared.Shelf) {
	g.shelves = shelves
	g.current = noCell
	g.tiles = nil
	g.headings = nil
	for _, shelf := range shelves {
		title := widgets.Small(fmt.Sprintf("%s  %d   ", shelf.Title, len(shelf.Glyphs)), theme.ColorNameForeground)
		title.TextSize = theme.TextSize()
		title.TextStyle.Bold = true
		heading := container.NewHBox(title)
		if shelf.Glyphs[0].IsShared() {
			heading.Add(legend())
		}
		g.headings = append(g.headings, heading)
	}
}

func (g *grid) setWidth(width float32) {
	g.width = width
	g.columns = max(1, int((width+gap)/(tileSize+gap)))
}

func (g *grid) stop() { g.painter.stop() }

func (g *grid) exhibit(c cell) compared.Exhibit { return g.shelves[c.shelf].Glyphs[c.index] }

func (g *grid) rows(shelf int) int { return (len(g.shelves[shelf].Glyphs) + g.columns - 1) / g.columns }

// rowsTop is where a shelf's glyphs start, below its heading if it has a title.
func (g *grid) rowsTop(shelf int) float32 {
	if g.shelves[shelf].Title == "" {
		return g.shelfTop(shelf)
	}
	return g.shelfTop(shelf) + headingHeight
}

func (g *grid) shelfTop(shelf int) float32 {
	if shelf == 0 || g.columns == 0 {
		return 0
	}
	return g.rowsTop(shelf-1) + float32(g.rows(shelf-1)*rowHeight)
}

func (g *grid) height() float32 { return g.shelfTop(len(g.shelves)) }

func (g *grid) position(c cell) fyne.Position {
	row, column := c.index/g.columns, c.index%g.columns
	x := column * int(g.width-tileSize) / max(1, g.columns-1) // the columns are spread to fill the width
	return fyne.NewPos(float32(x), g.rowsTop(c.shelf)+float32(row*rowHeight))
}

// firstFrom returns the first glyph that lies wholly below some height, or else the last row's first.
func (g *grid) firstFrom(top float32) cell {
	found := noCell
	for shelf := range g.shelves {
		row := max(0, int(top-g.rowsTop(shelf)+rowHeight-1)/rowHeight)
		found = cell{shelf, min(row, g.rows(shelf)-1) * g.columns}
		if row < g.rows(shelf) {
			break
		}
	}
	return found
}

// beside returns the next glyph or the one before, or noCell at either end.
func (g *grid) beside(c cell, by int) cell {
	switch index := c.index + by; {
	case index >= 0 && index < len(g.shelves[c.shelf].Glyphs):
		return cell{c.shelf, index}
	case by > 0 && c.shelf+1 < len(g.shelves):
		return cell{c.shelf + 1, 0}
	case by < 0 && c.shelf > 0:
		return cell{c.shelf - 1, len(g.shelves[c.shelf-1].Glyphs) - 1}
	}
	return noCell
}

// rowBeside returns the glyph below or above another, or noCell.
func (g *grid) rowBeside(c cell, by int) cell {
	if c == noCell {
		return noCell
	}
	shelf, row := c.shelf, c.index/g.columns+by
	switch {
	case row < 0 && shelf > 0:
		shelf--
		row = g.rows(shelf) - 1
	case row == g.rows(shelf) && shelf+1 < len(g.shelves):
		shelf++
		row = 0
	case row < 0 || row == g.rows(shelf):
		return noCell
	}
	return cell{shelf, min(row*g.columns+c.index%g.columns, len(g.shelves[shelf].Glyphs)-1)}
}

func (g *grid) choose(c cell) {
	g.current = c
	g.refresh()
}

// view says which part of the grid can be seen.
func (g *grid) view(top, bottom float32) {
	g.top, g.bottom = top, bottom
	g.refresh()
}

// inView returns the glyphs of which some part can be seen, in order.
func (g *grid) inView() (cells []cell) {
	for shelf := 0; shelf < len(g.shelves) && g.columns > 0; shelf++ {
		top, bottom := g.top-g.rowsTop(shelf), g.bottom-g.rowsTop(shelf)
		first := max(0, int(top/rowHeight)) * g.columns
		end := min((int(bottom/rowHeight)+1)*g.columns, len(g.shelves[shelf].Glyphs))
		for index := first; index < end && bottom > 0; index++ {
			cells = append(cells, cell{shelf, index})
		}
	}
	return cells
}

// refresh gives a tile to each glyph in view, and asks for the pictures that those lack.
func (g *grid) refresh() {
	cells := g.inView()
	tiles := make(map[cell]*Tile, len(cells))
	for _, c := range cells {
		tiles[c] = g.tiles[c]
		delete(g.tiles, c)
	}
	for _, unseen := range g.tiles {
		g.spare = append(g.spare, unseen)
	}
	g.tiles = tiles

	var objects []fyne.CanvasObject
	for shelf, heading := range g.headings {
		if g.shelves[shelf].Title != "" {
			widgets.Put(heading, 0, g.shelfTop(shelf), g.width, headingHeight)
			objects = append(objects, heading)
		}
	}
	var exhibits []compared.Exhibit
	for _, c := range cells {
		if tiles[c] == nil {
			tiles[c] = g.takeTile()
		}
		tile := tiles[c]
		tile.tapped = func() { g.clicked(c) }
		tile.show(g.exhibit(c), g.painter.picture(g.exhibit(c)), c == g.current)
		tile.Move(g.position(c))
		objects = append(objects, tile)
		exhibits = append(exhibits, g.exhibit(c))
	}
	g.content.Objects = objects
	g.shell.Canvas().Refresh(g.content)
	g.painter.want(exhibits)
}

func (g *grid) takeTile() *Tile {
	if len(g.spare) == 0 {
		return newTile(tileSize)
	}
	tile := g.spare[len(g.spare)-1]
	g.spare = g.spare[:len(g.spare)-1]
	return tile
}

func (g *grid) clicked(c cell) {
	g.choose(c)
	if g.chosen != nil {
		g.chosen()
	}
	g.enlarge()
}

// enlarge shows the chosen glyph large, and steps on through the others.
func (g *grid) enlarge() {
	const sheetFrame, largest = 270, 520 // what a sheet needs beside the picture; the picture at most
	c := g.current
	if c == noCell {
		return
	}
	e, shelf := g.exhibit(c), g.shelves[c.shelf]
	size := min(g.shell.Canvas().Size().Height-sheetFrame, largest)
	tile := newTile(size)
	large := &painter{shell: g.shell, size: size}
	large.painted = func() { tile.show(e, large.picture(e), false) }
	large.painted()
	large.want([]compared.Exhibit{e})

	title := fmt.Sprintf("%s %d of %d", shelf.Title, c.index+1, len(shelf.Glyphs))
	sheet := g.shell.NewSheet(strings.TrimSpace(title), "Close", container.NewCenter(tile), widgets.Muted(e.Origin()))
	turnTo := func(other cell) func() {
		return sheet.Closing(func() {
			g.choose(other)
			g.enlarge()
		})
	}
	if before := g.beside(c, -1); before != noCell {
		sheet.WithExtra("Previous", turnTo(before))
	}
	if next := g.beside(c, 1); next != noCell {
		sheet.WithMain("Next", turnTo(next))
	}
	sheet.Show(nil)
}
