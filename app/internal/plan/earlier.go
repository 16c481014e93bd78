package plan

import (
	"bytes"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// earlierCopy is the font that an earlier run left at a step's destination.
type earlierCopy struct {
	font    *sfnt.Font
	verdict *dsig.Report
	seen    Seen
}

// earlierCopy returns nil if there is none, or it can't be read, or it is too large
// to be this font with a signature. Such a file is simply replaced.
func (d *decision) earlierCopy() *earlierCopy {
	const roomForDSIG = 2 << 20
	if d.earlier == nil || d.earlierRead {
		return d.earlierFont
	}
	d.earlierRead = true
	version := d.earlier.StateNow().Version
	if !version.Exists {
		return nil
	}
	if _, err := d.font(); err != nil { // loading it also makes room for the copy
		return nil
	}
	limit := int64(len(d.loaded.Unpacked())) + roomForDSIG
	data, err := source.Read(d.earlier.FS, d.earlier.Name, limit)
	if err != nil || judge.UnpackedSize(data) > limit {
		return nil
	}
	font, err := sfnt.Parse(data)
	if err != nil {
		return nil
	}
	d.earlierFont = &earlierCopy{font, dsig.Verify(font, d.verifyOptions()), Seen{version, SumOf(data)}}
	return d.earlierFont
}

// reuseEarlierCopy has the step start from the font's earlier copy, if that is
// this very font with a signature as asked, but perhaps for its stamp.
func (d *decision) reuseEarlierCopy() bool {
	if d.Afresh {
		return false
	}
	earlier := d.earlierCopy()
	if earlier == nil {
		return false
	}
	has := d.fontProgress(earlier.verdict, d.step.Options)
	if has == unsigned || !differOnlyInDSIG(d.loaded, earlier.font) {
		return false
	}
	if d.Add && len(dsig.SignerChains(earlier.font)) != len(dsig.SignerChains(d.loaded))+1 {
		return false
	}

	s := &d.step
	d.reused = true
	s.From = *d.earlier
	s.Seen = earlier.seen
	s.Repairs = nil
	s.Displaces = Displaced{}
	s.Deed = StampFont
	if has == finished {
		s.leave(CopyDone)
	}
	return true
}

// differOnlyInDSIG reports whether signed is font with another DSIG. Signing pads
// a font's last table, which earlier releases did not.
func differOnlyInDSIG(font, signed *sfnt.Font) bool {
	record, _ := signed.DSIG()
	isSigned := func(base *sfnt.Font) bool {
		same, err := base.WithDSIG(signed.Data(record))
		return err == nil && bytes.Equal(same.Bytes(), signed.Bytes())
	}
	if isSigned(font) {
		return true
	}
	padded, err := font.Padded()
	return err == nil && isSigned(padded)
}
