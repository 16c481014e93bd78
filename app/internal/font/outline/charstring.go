package outline

import (
	"errors"
	"fmt"

	gotext "github.com/go-text/typesetting/font"
	ps "github.com/go-text/typesetting/font/cff/interpreter"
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
	dotsection = escaped(0) // a hint of Type 1, which converted fonts keep
)

type pen = ps.CharstringReader

// pathOperators are carried out by go-text. The flex operators, from 34 on, are escaped.
var pathOperators = [...]func(*pen, *ps.Machine) error{
	1:  infallible((*pen).Hstem),
	3:  infallible((*pen).Vstem),
	4:  (*pen).Vmoveto,
	5:  infallible((*pen).Rlineto),
	6:  infallible((*pen).Hlineto),
	7:  infallible((*pen).Vlineto),
	8:  infallible((*pen).Rrcurveto),
	18: infallible((*pen).Hstem),
	21: (*pen).Rmoveto,
	22: (*pen).Hmoveto,
	23: infallible((*pen).Vstem),
	24: (*pen).Rcurveline,
	25: (*pen).Rlinecurve,
	26: infallible((*pen).Vvcurveto),
	27: infallible((*pen).Hhcurveto),
	30: infallible((*pen).Vhcurveto),
	31: infallible((*pen).Hvcurveto),
	34: (*pen).Hflex,
	35: (*pen).Flex,
	36: (*pen).Hflex1,
	37: (*pen).Flex1,
}

// pathOperator returns nil for an unknown operator.
func pathOperator(op ps.Operator) func(*pen, *ps.Machine) error {
	const firstEscaped = 34
	code := int(op.Operator)
	if code >= len(pathOperators) || op.IsEscaped != (code >= firstEscaped) {
		return nil
	}
	return pathOperators[code]
}

func infallible(operator func(*pen, *ps.Machine)) func(*pen, *ps.Machine) error {
	return func(p *pen, machine *ps.Machine) error {
		operator(p, machine)
		return nil
	}
}

// handler makes a function the operators of go-text's PostScript machine.
type handler struct {
	context ps.Context
	apply   func(*ps.Machine, ps.Operator) error
}

func (h handler) Context() ps.Context { return h.context }

func (h handler) Apply(machine *ps.Machine, op ps.Operator) error { return h.apply(machine, op) }

// charstringRunner draws one glyph of a table after another.
type charstringRunner struct {
	table   *cffTable
	scalars []float64 // for each region of a CFF2 table
	machine ps.Machine
	work    *budget

	// The state of the glyph in hand.
	pen       pen
	vsindex   int
	operators int
	ended     bool
	accented  *accented // its parts, if it is built of two
}

// run appends a glyph's own contours to a path.
func (g *charstringRunner) run(id gotext.GID, into Path) (Path, error) {
	private := g.table.privates[g.table.fdSelect[id]]
	g.pen = pen{Segments: into}
	g.vsindex = private.vsindex
	g.operators = 0
	g.ended = false
	g.accented = nil
	if err := g.machine.Run(g.table.charstrings[id], private.subrs, g.table.globalSubrs, g); err != nil {
		return nil, unreadable(err)
	}
	if err := g.work.spend(g.operators + len(g.pen.Segments)); err != nil {
		return nil, err
	}
	if !g.ended {
		return nil, unreadable(fmt.Errorf("glyph %d is cut off", id))
	}
	return g.pen.Segments, nil
}

func (g *charstringRunner) Context() ps.Context { return ps.Type2Charstring }

func (g *charstringRunner) Apply(machine *ps.Machine, op ps.Operator) error {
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
	case dotsection:
		machine.ArgStack.Clear()
		return nil
	case endchar:
		const seacArguments = 4
		if stack := &machine.ArgStack; stack.Top >= seacArguments {
			last := stack.Vals[stack.Top-seacArguments:]
			g.accented = &accented{dx: last[0], dy: last[1], base: int(last[2]), accent: int(last[3])}
		}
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
	draw := pathOperator(op)
	if draw == nil {
		return fmt.Errorf("a charstring has the unknown %s", op)
	}
	err := draw(&g.pen, machine)
	machine.ArgStack.Clear()
	return err
}

// blend replaces some values, and a delta of each for each region, by those
// values at the glyph's place in the design space.
func (g *charstringRunner) blend(stack *ps.ArgStack) error {
	regions := g.table.variations.ItemVariationDatas[g.vsindex].RegionIndexes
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
