package plan

import (
	"cmp"
	"errors"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// item is a judged file with the places for its results.
type item struct {
	file *judge.File
	site
	links []site // the file's other names that have labels of their own
	among bool   // it is one of many, so an action that does not suit it passes it over

	// sealed says that the file is as a seal lists it, and that the seal will be
	// with it at the destination.
	sealed bool
}

// site is where one name's results go.
type site struct {
	in          source.Input
	destination string
	entry       string // in the zip that is written, if one is
	to, labelTo Target // unset for an entry

	// copied says that the destination starts without the file, so that all of it
	// is written there. earlier is where a run before would have left its result.
	copied  bool
	earlier *source.Input
}

// decision is the work on one item's step.
type decision struct {
	*maker
	item
	step   Step
	worker *batch.Worker
	loaded *sfnt.Font // after the step's repairs; nil until it is needed

	earlierRead bool
	earlierFont *earlierCopy // nil if there is none that can be used

	// reused says that the step starts from the earlier copy.
	reused bool
}

// decide returns the step for an item. It is safe for concurrent use.
func (m *maker) decide(w *batch.Worker, it item) Step {
	d := m.newDecision(w, it)
	if err := readingError(it.file); err != nil {
		d.step.block(obstacleInReading(err))
		return d.step
	}
	d.chooseDeed()
	d.finish()
	return d.step
}

func (m *maker) newDecision(w *batch.Worker, it item) *decision {
	f := it.file
	step := Step{
		File:        f.Input,
		Role:        roleOf(f),
		Destination: it.destination,
		Entry:       it.entry,
		From:        f.Input,
		Seen:        Seen{Version: f.State.Version, SHA256: f.SHA256},
		To:          it.to,
	}
	return &decision{maker: m, item: it, step: step, worker: w}
}

func roleOf(f *judge.File) Role {
	if f.Format != "" || f.EOT || !f.Plain && source.HasFontName(f.Name) {
		return FontFile
	}
	return OtherFile
}

// readingError returns why a file gave no bytes to judge, or nil.
func readingError(f *judge.File) error {
	if f.Unreadable || errors.As(f.Damage, new(source.Fault)) {
		return f.Damage
	}
	return f.Err
}

func (d *decision) chooseDeed() {
	f := d.file
	switch {
	case d.Action == Label:
		d.giveLabel()
	case d.Action == Timestamp && d.sealed, d.Action == Sign && d.sealSaysItAll():
		d.step.leave(UnderSeal)
		d.followLabel()
	case d.Action == Timestamp && f.State.Label.Exists && !hasOwnSignature(f):
		d.stampLabelAlone()
	case d.Action == Sign && f.Format == sfnt.WOFF2 && f.Damage == nil:
		d.giveLabel()
	default:
		d.chooseFontDeed()
		d.followLabel()
	}
}

// hasOwnSignature reports whether a file is a font with a signature inside it.
func hasOwnSignature(f *judge.File) bool {
	return f.Format != "" && !f.TakesLabel() && f.HasSignature()
}

// chooseFontDeed goes by the kind of file. This is the one place that decides
// which files an action changes, passes over and refuses.
func (d *decision) chooseFontDeed() {
	f := d.file
	switch {
	case f.Plain:
		d.step.leave(NotAFont)
	case f.EOT:
		d.passOver(IsEOT, sfnt.ErrEOT)
	case f.Format == "" && f.Damage == nil && d.among:
		d.step.leave(NotAFont)
	case f.Format == "" || f.Damage != nil:
		d.step.block(Obstacle{Kind: Damaged, Err: cmp.Or(f.Damage, sfnt.ErrNotFont)})
	case d.Action == Seal && f.C2PA:
		d.step.leave(HasC2PA)
	case f.Format == sfnt.WOFF2 && (d.Action == Remove || d.Action == Repair):
		d.step.leave(IsWOFF2)
	case f.Format == sfnt.WOFF2:
		d.passOver(IsWOFF2, sfnt.ErrWOFF2)
	case d.Action == Seal && d.ListOnly:
		d.step.leave(ListOnly)
	default:
		d.editFont()
	}
}

// passOver leaves a file that is one of many, and refuses one that was named.
func (d *decision) passOver(why Reason, refusal error) {
	if d.among {
		d.step.leave(why)
	} else {
		d.step.block(Obstacle{Kind: Unsuitable, Err: refusal})
	}
}

// finish settles what is written, and holds each such place to the guard.
func (d *decision) finish() {
	s := &d.step
	switch {
	case s.Deed != Leave:
		s.Write = true
	case d.reused:
		s.Write = d.entry != "" // on disk, the earlier copy is the destination
	default:
		s.Write = d.copied
	}
	d.protectStamps()
	if s.Write {
		if err := s.To.Writable(); err != nil {
			s.block(Obstacle{Kind: Unwritable, Err: err})
			return // the label's place, beside it, would only repeat the cause
		}
	}
	for _, label := range s.Labels() {
		if err := label.To.Writable(); err != nil && label.Writes() {
			s.block(Obstacle{Kind: Unwritable, Err: labelError(err)})
		}
	}
}
