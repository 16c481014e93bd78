package plan

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
)

// oldLabel is a label that is there already, held against what its file will be.
type oldLabel struct {
	exists  bool
	matches bool // it is intact, and for that content

	data    []byte
	labels  []*label.Label
	verdict *dsig.Report // never nil if it exists
}

// parseLabel reads the label beside a file. It has a verdict only if it can't be read.
func parseLabel(in source.Input) oldLabel {
	data, err := in.LabelBytes()
	if errors.Is(err, fs.ErrNotExist) {
		return oldLabel{}
	}
	old := oldLabel{exists: true, data: data}
	if err == nil {
		old.labels, err = label.Parse(data)
	}
	if err != nil {
		old.verdict = &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}
	}
	return old
}

// readLabel holds the label beside a file to some content. That is nil where the
// file's is not known yet, and so is sure to be new.
func (m *maker) readLabel(in source.Input, content *judge.Content) oldLabel {
	old := parseLabel(in)
	if !old.exists || old.verdict != nil {
		return old
	}
	known := content != nil
	if !known {
		content = &judge.Content{Data: []byte{}} // the signers can be read all the same
	}
	var err error
	old.verdict, err = content.VerifyLabels(old.labels, filepath.Base(in.Name), m.verifyOptions())
	if err != nil {
		old.verdict = &dsig.Report{Status: dsig.Malformed, Reason: err.Error()}
	}
	old.matches = known && old.verdict.Status.Intact()
	return old
}

// ownLabel returns the label beside one of the file's names. If the file stays as it
// was judged, its verdict has the label's already.
func (d *decision) ownLabel(in source.Input, content func() *judge.Content) oldLabel {
	f := d.file
	state := in.StateNow()
	if !state.Label.Exists {
		return oldLabel{}
	}
	asJudged := d.step.Deed == Leave && !d.reused && in.LabelName() == f.LabelName() && state == f.State
	// A verdict's notes may be about the font, where a plan asks only for the label's own.
	if !asJudged || f.Label == nil || f.ByList || len(f.Label.Notes) > 0 {
		return d.readLabel(in, content())
	}
	old := parseLabel(in)
	old.verdict = f.Label
	old.matches = old.labels != nil && f.Label.Status.Intact()
	return old
}

func (l oldLabel) signatures() signatures {
	return signatures{l.verdict, judge.LabelChains(l.verdict)}
}

// labelsAt returns the label beside a file, and the one beside its earlier copy.
// content is called only if there is one.
func (d *decision) labelsAt(at site, content func() *judge.Content) (own, earlier oldLabel) {
	own = d.ownLabel(at.in, content)
	if at.earlier != nil && at.earlier.StateNow().Label.Exists {
		earlier = d.readLabel(*at.earlier, content())
	}
	return own, earlier
}

// labelAtStake returns the label that is lost or outdated if nothing is done.
func labelAtStake(at site, own, earlier oldLabel) oldLabel {
	if !own.exists && at.copied {
		return earlier
	}
	return own
}

func (at site) labelStep(deed LabelDeed, base []byte) LabelStep {
	return LabelStep{Deed: deed, File: at.in, Name: filepath.Base(at.destination), Base: base, To: at.labelTo}
}

// keepOwn is the step for a file's own label, which needs no change.
func (at site) keepOwn(own oldLabel) LabelStep {
	if own.data == nil {
		return at.labelStep(NoLabel, nil)
	}
	return at.keep(own, at.copied)
}

// keepEarlier is the step for the earlier copy's label, which needs no change.
func (at site) keepEarlier(earlier oldLabel) LabelStep {
	return at.keep(earlier, at.entry != "") // a zip is written anew
}

func (at site) keep(l oldLabel, copied bool) LabelStep {
	step := at.labelStep(KeepLabel, l.data)
	if copied {
		step.Deed = CopyLabel
	}
	step.baseStamped = hasStamp(l.verdict)
	return step
}

// objection returns what keeps the signer from replacing a label unasked.
func (m *maker) objection(l oldLabel) (o Obstacle, found bool) {
	if !l.exists || m.Discard {
		return Obstacle{}, false
	}
	if l.verdict.Status == dsig.Malformed {
		return Obstacle{Kind: BadLabel, Err: errors.New(l.verdict.Reason)}, true
	}
	others := judge.Others(judge.LabelChains(l.verdict), m.signer)
	return Obstacle{Kind: SignedByOther, Signers: others}, len(others) > 0
}

// giveLabel decides on a file whose signature is to be a label.
func (d *decision) giveLabel() {
	d.step.leave(TakesLabel)
	own, earlier := d.labelsAt(d.site, d.result)
	if d.Add {
		d.step.Label = d.joinLabel(own, earlier)
	} else {
		d.step.Label = d.replaceLabel(own, earlier)
	}
}

// replaceLabel treats a label as a font's signature would be treated.
func (d *decision) replaceLabel(own, earlier oldLabel) LabelStep {
	if d.labelProgress(own) == finished {
		return d.keepOwn(own)
	}
	atStake := labelAtStake(d.site, own, earlier)
	if o, found := d.objection(atStake); found && d.labelProgress(own) == unsigned {
		d.step.block(o)
	}
	switch {
	case d.labelProgress(earlier) == finished:
		return d.keepEarlier(earlier)
	case d.labelProgress(own) == unstamped:
		return d.labelStep(StampLabel, own.data)
	case d.labelProgress(earlier) == unstamped:
		return d.labelStep(StampLabel, earlier.data)
	}
	return d.labelAnew(d.site, NewLabel, atStake)
}

// joinLabel is replaceLabel for a request to sign beside what is there.
func (d *decision) joinLabel(own, earlier oldLabel) LabelStep {
	base := own
	if !own.exists && d.copied && earlier.matches {
		base = earlier
	}
	if base.exists && (!base.matches || len(base.labels) > 1) {
		d.step.block(Obstacle{Kind: Unsuitable, Err: errors.New("a signature can be added only to a single, intact label")})
		return LabelStep{}
	}

	ownProgress := d.labelProgress(own)
	switch {
	case ownProgress == finished:
		return d.keepOwn(own)
	case d.labelProgress(earlier) == finished && (ownProgress == unstamped || hasMoreSignatures(earlier, own)):
		return d.keepEarlier(earlier)
	case ownProgress == unstamped:
		return d.labelStep(StampLabel, own.data)
	case !base.exists:
		return d.labelStep(NewLabel, nil)
	}
	if err := base.labels[0].CheckSign(d.signer); err != nil {
		d.step.block(Obstacle{Kind: Unsuitable, Err: err})
	}
	step := d.labelAnew(d.site, JoinLabel, base)
	step.Base = base.data
	return step
}

func hasMoreSignatures(a, b oldLabel) bool {
	return len(judge.LabelChains(a.verdict)) > len(judge.LabelChains(b.verdict))
}

// labelAnew is the step for a signature on a label, where old may have been.
func (m *maker) labelAnew(at site, deed LabelDeed, old oldLabel) LabelStep {
	step := at.labelStep(deed, nil)
	if old.exists {
		step.Displaces = m.displaced(old.signatures(), m.StampsLabels())
	}
	return step
}

// followLabel keeps the labels of a file that is signed, changed or copied.
func (d *decision) followLabel() {
	changed := d.step.Deed != Leave || d.reused
	d.step.Label = d.labelAfter(d.site, changed)
	if d.step.Deed == Leave {
		return
	}
	for _, link := range d.links {
		d.step.Links = append(d.step.Links, d.labelAfter(link, true))
	}
}

// labelAfter carries a label along, renews it, or says that it will be void.
func (d *decision) labelAfter(at site, changed bool) LabelStep {
	own, earlier := d.labelsAt(at, d.result)
	if d.Action == Timestamp && !changed && !d.sealed && own.matches && d.StampsLabels() {
		return d.stampIfNeeded(own)
	}
	atStake := labelAtStake(at, own, earlier)
	switch {
	case !atStake.exists, own.matches:
		return at.keepOwn(own)
	case atStake.matches && at.entry == "":
		return at.keepEarlier(earlier)
	case !own.exists && at.entry != "": // the earlier zip goes, with its labels
		return at.labelStep(NoLabel, nil)
	}

	objection, objects := d.objection(atStake)
	renewable := d.Action.NeedsSigner() && !objects
	switch {
	case d.Action == Seal && filepath.Base(at.in.Name) == sums.Name:
		// Renewing this label would seal a list that nobody has looked at.
		d.step.block(Obstacle{Kind: BrokenSeal})
	case renewable && d.labelProgress(earlier) == finished:
		return at.keepEarlier(earlier)
	case renewable:
		return d.labelAnew(at, RenewLabel, atStake)
	case d.Action == Seal && d.step.Role != ZipFile:
		if objection.Kind == SignedByOther {
			objection.Kind = LabelledByOther
		}
		d.step.block(objection)
	case changed || own.data == nil:
		step := at.labelStep(NoLabel, nil)
		step.Void = d.voiding(at, own, objection)
		return step
	}
	return at.keepOwn(own) // it was void before, and a copy must not look better
}

func (m *maker) voiding(at site, own oldLabel, objection Obstacle) Voiding {
	switch {
	case at.copied && own.exists:
		return VoidNotCopied
	case m.Action.NeedsSigner() && objection.Kind == SignedByOther:
		return VoidOfAnother
	}
	return VoidWithoutKey
}

// stampLabelAlone is the Timestamp action on a file whose signature is its label.
func (d *decision) stampLabelAlone() {
	d.step.leave(TakesLabel)
	if d.file.IsList() {
		d.step.Role = ListFile
	}
	own := d.ownLabel(d.in, d.result)
	if !d.StampsLabels() && d.among && d.step.Role != ListFile {
		d.step.leave(NoLegacyStamp)
		d.step.Label = d.keepOwn(own)
		return
	}
	d.step.Label = d.stampIfNeeded(own)
}

func (d *decision) stampIfNeeded(own oldLabel) LabelStep {
	err := d.checkStamp(own)
	if errors.Is(err, dsig.ErrStamped) {
		return d.keepOwn(own)
	}
	if err != nil {
		d.step.block(Obstacle{Kind: Unsuitable, Err: err})
	}
	return d.labelStep(StampLabel, own.data)
}

func (m *maker) checkStamp(l oldLabel) error {
	switch {
	case !l.exists:
		return errors.New("its label is gone")
	case l.labels == nil:
		return fmt.Errorf("its label can't be read: %s", l.verdict.Reason)
	case !l.matches:
		return fmt.Errorf("its label is %s, so no time stamp can be added to it", l.verdict.Status)
	case len(l.labels) > 1:
		return errors.New("a time stamp can be added only to a single label")
	}
	_, err := l.labels[0].CheckAddTimestamp(m.stamper, nil)
	return err
}

func labelError(err error) error { return fmt.Errorf("its label can't be written: %w", err) }
