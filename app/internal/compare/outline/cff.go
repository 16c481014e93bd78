package outline

import (
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/cff"
	ps "github.com/go-text/typesetting/font/cff/interpreter"
	"github.com/go-text/typesetting/font/opentype/tables"
)

func (f *Font) cffReader() (glyphReader, error) {
	table, err := cff.Parse(f.Table("CFF "))
	if err != nil {
		return nil, unreadable(err)
	}
	f.cff = table
	return func(id font.GID) (Path, error) {
		segments, _, err := table.LoadGlyph(tables.GlyphID(id))
		if err != nil {
			return nil, unreadable(err)
		}
		if len(segments) == 0 && isAccented(table.Charstrings[id]) {
			return nil, unsupported("accented letters that are built as in Type 1 fonts")
		}
		return segments, nil
	}, nil
}

// isAccented reports whether a charstring joins a letter and an accent through
// the arguments of endchar, as fonts converted from Type 1 do with its seac.
func isAccented(charstring []byte) bool {
	const seacArguments = 4
	accented := false
	findEndchar := func(machine *ps.Machine, op ps.Operator) error {
		accented = op == endchar && machine.ArgStack.Top >= seacArguments
		machine.ArgStack.Clear()
		return nil
	}
	var machine ps.Machine
	err := machine.Run(charstring, nil, nil, handler{ps.Type2Charstring, findEndchar})
	return err == nil && accented
}

// handler makes a function the operators of go-text's PostScript machine.
type handler struct {
	context ps.Context
	apply   func(*ps.Machine, ps.Operator) error
}

func (h handler) Context() ps.Context { return h.context }

func (h handler) Apply(machine *ps.Machine, op ps.Operator) error { return h.apply(machine, op) }
