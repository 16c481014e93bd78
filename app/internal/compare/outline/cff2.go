package outline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-text/typesetting/font"
	ps "github.com/go-text/typesetting/font/cff/interpreter"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// maxOperators bounds the work for one glyph, whose subroutines could otherwise
// multiply it at each of ten depths.
const maxOperators = 1 << 20

func plain(code byte) ps.Operator   { return ps.Operator{Operator: code} }
func escaped(code byte) ps.Operator { return ps.Operator{Operator: code, IsEscaped: true} }

// The charstring operators that draw nothing themselves.
var (
	callsubr   = plain(10)
	subrReturn = plain(11)
	endchar    = plain(14)
	vsindex    = plain(15)
	blend      = plain(16)
	hintmask   = plain(19)
	cntrmask   = plain(20)
	callgsubr  = plain(29)
)

type pen = ps.CharstringReader

// pathOperators are the same as in CFF, and go-text carries them out.
var pathOperators = map[ps.Operator]func(*pen, *ps.Machine) error{
	plain(1):    infallible((*pen).Hstem),
	plain(3):    infallible((*pen).Vstem),
	plain(4):    (*pen).Vmoveto,
	plain(5):    infallible((*pen).Rlineto),
	plain(6):    infallible((*pen).Hlineto),
	plain(7):    infallible((*pen).Vlineto),
	plain(8):    infallible((*pen).Rrcurveto),
	plain(18):   infallible((*pen).Hstem),
	plain(21):   (*pen).Rmoveto,
	plain(22):   (*pen).Hmoveto,
	plain(23):   infallible((*pen).Vstem),
	plain(24):   (*pen).Rcurveline,
	plain(25):   (*pen).Rlinecurve,
	plain(26):   infallible((*pen).Vvcurveto),
	plain(27):   infallible((*pen).Hhcurveto),
	plain(30):   infallible((*pen).Vhcurveto),
	plain(31):   infallible((*pen).Hvcurveto),
	escaped(34): (*pen).Hflex,
	escaped(35): (*pen).Flex,
	escaped(36): (*pen).Hflex1,
	escaped(37): (*pen).Flex1,
}

func infallible(operator func(*pen, *ps.Machine)) func(*pen, *ps.Machine) error {
	return func(p *pen, machine *ps.Machine) error {
		operator(p, machine)
		return nil
	}
}

// cff2Reader works round go-text v0.3.5, whose machine stops where a subroutine
// ends unless it meets the return operator, which CFF2 does not have. parseCFF2
// adds that operator to each subroutine, and endchar to each glyph, and
// cff2Glyph runs the same machine with those two allowed.
func (f *Font) cff2Reader() (glyphReader, error) {
	table, err := parseCFF2(slices.Clip(f.Table("CFF2")))
	if err != nil {
		return nil, unreadable(err)
	}
	f.regions = table.variations.VariationRegionList.VariationRegions
	return func(id font.GID) (Path, error) {
		private := table.privates[table.fdSelect[id]]
		glyph := cff2Glyph{variations: table.variations, scalars: f.regionScalars(), vsindex: private.vsindex}
		var machine ps.Machine
		err := machine.Run(table.charstrings[id], private.subrs, table.globalSubrs, handler{ps.Type2Charstring, glyph.apply})
		if err != nil {
			return nil, unreadable(err)
		}
		if !glyph.ended {
			return nil, unreadable(fmt.Errorf("glyph %d is cut off", id))
		}
		return glyph.pen.Segments, nil
	}, nil
}

// regionScalars says how much each region's deltas count where the font now is.
func (f *Font) regionScalars() []float64 {
	if f.weights != nil {
		return f.weights
	}
	scalars := make([]float64, len(f.regions))
	for i, region := range f.regions {
		coords := make([]tables.Coord, len(region.RegionAxes))
		copy(coords, f.Face.Coords())
		scalars[i] = float64(region.Evaluate(coords))
	}
	return scalars
}

// Regions returns the regions of a CFF2 table's design space, and none for other fonts.
func (f *Font) Regions() []tables.VariationRegion { return f.regions }

// Weigh makes Glyph add each region's deltas so many times, wherever the font is.
// With nil, the location counts again.
func (f *Font) Weigh(weights []float64) { f.weights = weights }

// cff2Glyph is the state of one charstring while it runs.
type cff2Glyph struct {
	variations tables.ItemVarStore
	scalars    []float64 // for each region
	vsindex    int

	pen       pen
	operators int
	ended     bool
}

func (g *cff2Glyph) apply(machine *ps.Machine, op ps.Operator) error {
	g.operators++
	if g.operators > maxOperators {
		return errors.New("a glyph's subroutines have no end")
	}
	switch op {
	case callsubr:
		return ps.LocalSubr(machine)
	case callgsubr:
		return ps.GlobalSubr(machine)
	case subrReturn:
		return machine.Return()
	case endchar:
		g.pen.ClosePath()
		g.ended = true
		return ps.ErrInterrupt
	case vsindex:
		g.vsindex = int(machine.ArgStack.Pop())
		return nil
	case blend:
		return g.blend(&machine.ArgStack)
	case hintmask, cntrmask:
		g.pen.Hintmask(machine)
		return nil
	}
	draw, known := pathOperators[op]
	if !known {
		return fmt.Errorf("a charstring has the unknown %s", op)
	}
	err := draw(&g.pen, machine)
	machine.ArgStack.Clear()
	return err
}

// blend replaces some values, and a delta of each for each region, by those
// values at the glyph's place in the design space.
func (g *cff2Glyph) blend(stack *ps.ArgStack) error {
	regions := g.variations.ItemVariationDatas[g.vsindex].RegionIndexes
	count := int(stack.Pop())
	first := int(stack.Top) - count*(1+len(regions))
	if count < 0 || first < 0 {
		return errors.New("a blend lacks arguments")
	}
	values := stack.Vals[first : first+count]
	deltas := stack.Vals[first+count : stack.Top]
	for r, region := range regions {
		for v := range values {
			values[v] += g.scalars[region] * deltas[v*len(regions)+r]
		}
	}
	stack.Top = int32(first + count)
	return nil
}
