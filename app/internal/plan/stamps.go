package plan

import (
	"slices"

	"github.com/fontseal/fontseal/dsig"
)

// This file keeps time stamps from being lost unasked. A stamp proves a date that
// no later one can, and without one a signature ends with its certificate.

func isStamped(s dsig.Signature) bool { return s.Timestamp != nil && s.Timestamp.Intact }

func hasStamp(verdict *dsig.Report) bool {
	return verdict != nil && slices.ContainsFunc(verdict.Signatures, isStamped)
}

// hasStampIn reports whether a signature that the signer made has a time stamp.
// Someone else's stamp goes with their signature, which has a consent of its own.
func (signer Signer) hasStampIn(verdict *dsig.Report) bool {
	ownAndStamped := func(s dsig.Signature) bool { return isStamped(s) && signer.made(s) }
	return verdict != nil && slices.ContainsFunc(verdict.Signatures, ownAndStamped)
}

// endsStamped reports whether a label has a time stamp once its step is done.
func (r Request) endsStamped(l LabelStep) bool {
	return l.baseStamped || l.Deed == StampLabel || l.Signs() && r.StampsLabels()
}

// protectStamps blocks a step that would lose a time stamp of the signer's.
func (d *decision) protectStamps() {
	s := &d.step
	displacesStamp := func(l LabelStep) bool { return l.Displaces.ownStamp }
	s.LosesStamp = s.Displaces.ownStamp || slices.ContainsFunc(s.Labels(), displacesStamp) ||
		d.replacesStampedFont() || d.replacesStampedLabel()
	if s.LosesStamp && !d.DropStamp {
		s.block(Obstacle{Kind: LosesStamp})
	}
}

// replacesStampedFont reports whether a font with no stamp is written over an
// earlier copy that has one.
func (d *decision) replacesStampedFont() bool {
	s := &d.step
	if !d.Action.SignsFonts() || !d.file.HoldsDSIG() || d.reused || d.Timestamp != nil {
		return false
	}
	if s.Deed != SignFont && hasStamp(d.file.Font) {
		return false
	}
	earlier := d.earlierCopy()
	return earlier != nil && d.signer.hasStampIn(earlier.verdict)
}

// replacesStampedLabel is the same for the file's label.
func (d *decision) replacesStampedLabel() bool {
	label := d.step.Label
	if d.earlier == nil || len(d.signer) == 0 || label.Deed == NoLabel || d.endsStamped(label) {
		return false
	}
	return d.signer.hasStampIn(d.readLabel(*d.earlier, nil).verdict)
}

// MayGoUnstamped reports whether the request's signatures are of use with no time stamp.
// Under a certificate that lasts only days they are not, unless they only counter-sign.
func (r Request) MayGoUnstamped() bool { return !r.ShortLived || r.Action == CounterSign }

// requireStamps stops a plan that would make a signature which is of no use.
func (m *maker) requireStamps() {
	unstampedLabel := func(l LabelStep) bool { return l.Signs() && !m.StampsLabels() }
	signsUnstamped := func(step *Step) bool {
		return step.Deed == SignFont && m.Timestamp == nil || slices.ContainsFunc(step.Labels(), unstampedLabel)
	}
	if !m.MayGoUnstamped() && slices.ContainsFunc(m.plan.Steps(), signsUnstamped) {
		m.stop(Obstacle{Kind: NeedsStamp})
	}
}
