package change

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// A signature that is already as asked is left alone, so that a second run
// finishes a batch and pays for no signature twice. Replace signs anew.

func (r *run) fontFinished(font *sfnt.Font, options dsig.SignOptions) bool {
	verdict := dsig.Verify(font, dsig.VerifyOptions{})
	return (verdict.Locked != options.Unlocked || r.Options.Mode == dsig.Add) && r.finished(verdict, func(s dsig.Signature) bool {
		return s.Digest == cmp.Or(options.Hash, Digests[0]) && s.Description == options.Description && s.URL == options.URL
	})
}

func (r *run) labelFinished(l oldLabel) bool {
	return l.exists() && r.finished(l.verdict, func(dsig.Signature) bool { return true })
}

func (r *run) finished(verdict *dsig.Report, asAsked func(dsig.Signature) bool) bool {
	if r.Options.Mode == dsig.Replace || !verdict.Status.Intact() {
		return false
	}
	return slices.ContainsFunc(verdict.Signatures, func(s dsig.Signature) bool {
		stamped := r.Options.Timestamp == nil || s.Timestamp != nil && s.Timestamp.Intact
		return r.Key.Certificates[0].Equal(s.Certificate) && stamped && asAsked(s)
	})
}

// finishedCopy returns the earlier copy of a font, if it is that very font with a
// signature as asked.
func (r *run) finishedCopy(j job, font *sfnt.Font, options dsig.SignOptions) *sfnt.Font {
	const roomForDSIG = 2 << 20
	if j.earlier == nil || r.Options.Mode == dsig.Replace {
		return nil
	}
	limit := int64(len(font.Unpacked())) + roomForDSIG
	data, err := source.Read(j.earlier.FS, j.earlier.Name, limit)
	if err != nil || judge.UnpackedSize(data) > limit {
		return nil
	}
	earlier, err := sfnt.Parse(data)
	if err != nil || !r.fontFinished(earlier, options) {
		return nil
	}
	if r.Options.Mode == dsig.Add && len(dsig.Signers(earlier)) != len(dsig.Signers(font))+1 {
		return nil
	}
	record, _ := earlier.DSIG()
	if same, err := font.WithDSIG(earlier.Data(record)); err != nil || !bytes.Equal(same.Bytes(), data) {
		return nil
	}
	return earlier
}
