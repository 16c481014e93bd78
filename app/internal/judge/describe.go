package judge

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/sfnt"
)

// describe fills the fields that Inspector.Names asks for. named is the font
// that names can be read from.
func (ins *Inspector) describe(f *File, c *Content, named *font.File) {
	if f.TakesLabel() {
		f.Signers = LabelSigners(f.Label)
	}
	if f.Format == "" {
		return
	}
	f.UnpackedSize = int64(len(named.Bytes()))
	traits := make([]*font.Traits, named.Count())
	if !ins.NoTraits {
		traits = named.Traits()
	}
	// Thousands of a collection's members can share one table of long names.
	shared := map[sfnt.Info]sfnt.Info{}
	for i, member := range c.Font.Members() {
		if traits[i] != nil && !ins.NoWebFonts {
			traits[i].OutlineSum = named.Font(i).OutlineSum()
		}
		info := named.Info(i)
		if _, seen := shared[info]; !seen {
			shared[info] = info
		}
		f.Members = append(f.Members, Member{shared[info], slices.Clone(member.Tables), traits[i]})
	}
	if record, ok := c.Font.DSIG(); ok && f.Format == sfnt.Collection {
		f.OwnDSIG = &record
	}
	if !f.TakesLabel() {
		f.Signers = signersAfterRepair(c.Font)
	}
}
