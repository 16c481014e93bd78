package plan

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// Lines returns a step's lines in a seal's list, given the SHA-256 that its file
// and its label end up with.
func (s *Step) Lines(sum, labelSum string) []sums.Entry {
	if s.Role != FontFile && s.Role != OtherFile {
		return nil
	}
	lines := []sums.Entry{{Name: s.Listed, SHA256: sum}}
	if s.Label.Deed != NoLabel {
		lines = append(lines, sums.Entry{Name: LabelEntry(s.Listed, s.File), SHA256: labelSum})
	}
	return lines
}

// listStep returns the step for the list and its label, once the others are known.
func (s *sealing) listStep() Step {
	at := s.siteOf(s.list)
	d := s.newDecision(nil, item{file: unopened(s.list), site: at, among: true})
	d.step.Role = ListFile
	d.step.Deed = WriteList
	d.step.MadeOfOthers = true

	data := s.foreseeList(at)
	var content *judge.Content
	if data != nil {
		content = &judge.Content{Data: data}
		d.step.Seen.SHA256 = SumOf(data)
	} else {
		d.step.Seen.SHA256 = ""
	}
	own, earlier := d.labelsAt(at, func() *judge.Content { return content })
	d.step.Label = d.replaceLabel(own, earlier)
	d.step.Label.Comment = versionsComment(s.files)

	if d.step.Label.Deed == NewLabel {
		d.step.Label.Base = s.labelIfUnchanged(at)
	}

	// The list that is replaced may be the source's, the earlier copy's, or both.
	d.needConsentForList(s.list, data)
	if at.earlier != nil {
		d.needConsentForList(*at.earlier, data)
		if o, found := d.objection(earlier); found && own.exists {
			d.step.block(o)
		}
	}
	d.step.Obstacles = slices.CompactFunc(d.step.Obstacles, func(a, b Obstacle) bool {
		return a.Kind == b.Kind && slices.Equal(a.Signers, b.Signers)
	})

	switch {
	case !at.copied && fileHolds(s.list, data):
		d.step.leave(AlreadyDone)
	case at.entry == "" && at.earlier != nil && fileHolds(*at.earlier, data):
		d.step.leave(AlreadyDone)
		d.reused = true
	}
	d.finish()
	return d.step
}

// foreseeList returns the list that will be written, if no file is to change and
// there is an earlier list to compare it with. Otherwise it returns nil.
func (s *sealing) foreseeList(at site) []byte {
	hasEarlier := at.earlier != nil && at.earlier.StateNow().Exists
	if !hasEarlier && !s.list.StateNow().Exists {
		return nil
	}
	unsettled := func(step Step) bool { return step.Changes() || step.Blocked() }
	if slices.ContainsFunc(s.part.Steps, unsettled) {
		return nil
	}
	var lines []sums.Entry
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		step.Seen.SHA256 = resultSum(step)
		lines = append(lines, step.Lines(step.Seen.SHA256, SumOf(step.Label.Base))...)
	}
	data, err := sums.Format(lines)
	if err != nil {
		return nil // checkNames has said why
	}
	return data
}

// labelIfUnchanged returns the label that the destination has, if that will do should
// the list come out the same. It does where a server turns out to be the authority
// whose stamps the fonts have already.
func (s *sealing) labelIfUnchanged(at site) []byte {
	list := at.in
	if at.earlier != nil {
		list = *at.earlier
	}
	onlyStamped := func(step Step) bool { return step.Deed == StampFont }
	if !slices.ContainsFunc(s.part.Steps, onlyStamped) {
		return nil
	}
	old := s.readLabel(list, judge.Unread(list))
	if s.labelProgress(old) == unsigned {
		return nil
	}
	return old.data
}

func fileHolds(list source.Input, data []byte) bool {
	present, err := source.Read(list.FS, list.Name, sums.MaxSize)
	return data != nil && err == nil && bytes.Equal(present, data)
}

// needConsentForList blocks the step if an existing list would be lost. It is not
// lost if a seal wrote it and it is still so, nor if it is the very list that will
// be written, as after a run that was killed between the list and its label.
func (d *decision) needConsentForList(list source.Input, foreseen []byte) {
	data, err := source.Read(list.FS, list.Name, sums.MaxSize)
	switch {
	case d.ReplaceList, errors.Is(err, fs.ErrNotExist):
	case err == nil && foreseen != nil && bytes.Equal(data, foreseen):
	case err == nil && isInOurForm(data) && d.readLabel(list, &judge.Content{Data: data}).matches:
	default:
		d.step.block(Obstacle{Kind: ForeignList})
	}
}

func isInOurForm(list []byte) bool {
	lines, err := sums.Parse(list)
	if err != nil {
		return false
	}
	ours, err := sums.Format(lines)
	return err == nil && bytes.Equal(ours, list)
}
