package judge

import (
	"slices"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// describe fills the fields that only Bench.Detail asks for.
func (f *File) describe(c *Content) {
	if f.TakesLabel() {
		f.Signers = LabelSigners(f.Label)
	}
	if f.Format == "" {
		return
	}
	named, err := c.Unpacked()
	if err != nil {
		c.Font, c.NotFont = nil, err
		f.Format, f.Damage, f.Font = "", err, &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}
		return
	}
	f.UnpackedSize = int64(len(named.Unpacked()))
	// Thousands of a collection's members can share one table of long names.
	shared := map[sfnt.Info]sfnt.Info{}
	for i, member := range c.Font.Members() {
		info := named.Info(i)
		if _, seen := shared[info]; !seen {
			shared[info] = info
		}
		f.Members = append(f.Members, Member{shared[info], slices.Clone(member.Tables)})
	}
	if record, ok := c.Font.DSIG(); ok && f.Format == sfnt.Collection {
		f.OwnDSIG = &record
	}
	if !f.TakesLabel() {
		f.Signers = signersAfterRepair(c.Font)
	}
}
