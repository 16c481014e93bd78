// Package change carries out a plan: it makes each result, verifies it, backs up
// what it replaces, and renames it into place. It decides nothing.
//
// Most callers need [Run], or [Edit] for files that are no plan's.
package change

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile/copies"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
)

// Tools is what a plan needs to be carried out. Every field may be left unset,
// but for the key of an action that signs.
type Tools struct {
	Key keys.Unlocked // of the signer that the plan was made for

	// Starting and Finished are told of each plan, before and after its outcomes.
	Starting func(*plan.Plan)
	Finished func(*plan.Plan, Report)

	// Outcome is told of each step, in the plan's order, one at a time. A part that
	// is written whole has its outcomes only at its end.
	Outcome func(Outcome)

	// Progress is called from any goroutine as each step's result is made.
	Progress func()

	// Notice is told from any goroutine what the run is waiting for, and "" when it
	// goes on.
	Notice func(sentence string)

	// beforeWrite lets a test make each write and each rename fail.
	beforeWrite func() error
}

// Report is what came of a plan.
type Report struct {
	Outcomes []Outcome // one for each of the plan's steps

	// Sealed says that the action was Seal, and that the release now is sealed.
	Sealed bool

	// Unconfirmed is why this computer can't confirm a time stamp that the run got.
	Unconfirmed error

	// Unrecorded is why no record could be kept of copies that lie among originals.
	// The next run may then take them for originals.
	Unrecorded error
}

// session is what the plans of one run share.
type session struct {
	Tools
	key     *keys.Batch
	stamper *dsig.Stamper // nil if no time stamps are wanted
	writer  *writer
	twins   twins
}

// run is the carrying out of one plan.
type run struct {
	*session
	plan   *plan.Plan
	report Report
}

// Run carries out a plan, as one action for Undo. A step with an obstacle is refused,
// and so is a part that the plan says is stopped. When ctx ends, files in hand are
// finished or left untouched, and the rest are Cancelled. An error means that
// nothing was started.
func Run(ctx context.Context, p *plan.Plan, tools Tools) (Report, error) {
	reports, err := RunAll(ctx, []*plan.Plan{p}, tools)
	if err != nil {
		return Report{}, err
	}
	return reports[0], nil
}

// RunAll is Run for the plans from plan.Combine, of which there must be some. One
// that is stopped or fails does not stop the others. All are one action for Undo.
func RunAll(ctx context.Context, plans []*plan.Plan, tools Tools) ([]Report, error) {
	journal, err := journalFor(plans)
	if err != nil {
		return nil, err
	}
	s := &session{Tools: tools, key: tools.Key.Batch(), stamper: plans[0].Request.NewStamper()}
	if s.stamper != nil {
		s.stamper.Notice = tools.Notice
	}
	s.writer = &writer{journal: journal, beforeWrite: tools.beforeWrite}
	defer s.writer.end()
	defer s.twins.close()

	var reports []Report
	for _, p := range plans {
		if s.Starting != nil {
			s.Starting(p)
		}
		report := s.carryOut(ctx, p)
		reports = append(reports, report)
		if s.Finished != nil {
			s.Finished(p, report)
		}
	}
	return reports, nil
}

// journalFor returns nil if no originals are kept.
func journalFor(plans []*plan.Plan) (*backup.Action, error) {
	writing := slices.DeleteFunc(slices.Clone(plans), func(p *plan.Plan) bool {
		return !p.BacksUp || !slices.ContainsFunc(p.Doable(), (*plan.Step).Writes)
	})
	if len(writing) == 0 {
		return nil, nil
	}
	first := writing[0]
	target := first.Destination
	if len(writing) > 1 {
		target = ""
	}
	journal, err := beginJournal(first.Request.Profile, string(first.Request.Action), target)
	if slices.ContainsFunc(writing, func(p *plan.Plan) bool { return len(p.Loses) > 0 }) {
		return journal, err
	}
	return journal, nil
}

func (s *session) carryOut(ctx context.Context, p *plan.Plan) Report {
	request := p.Request
	record := sync.OnceValue(func() *copies.Record { return copies.Load(request.Profile, request.Out) })
	var amongOriginals atomic.Bool
	s.writer.wrote = func(to plan.Target, sum string) {
		// Nothing but the record tells a copy from an original, or from the user's own zip.
		unsealedZip := request.Action != plan.Seal && source.HasExtension(to.Path, ".zip")
		if request.Out != "" && (to.AmongOriginals || unsealedZip) {
			record().Add(string(request.Action), to.Resolved, sum)
			amongOriginals.CompareAndSwap(false, to.AmongOriginals)
		}
	}

	r := &run{session: s, plan: p}
	for i := range p.Parts {
		r.runPart(ctx, &p.Parts[i])
	}
	if request.Out != "" {
		if err := record().Save(); err != nil && amongOriginals.Load() {
			r.report.Unrecorded = err
		}
	}
	stamped := slices.ContainsFunc(r.report.Outcomes, func(o Outcome) bool { return o.Changes() && o.Succeeded() })
	if s.stamper != nil && stamped {
		r.report.Unconfirmed = s.stamper.Unconfirmed()
	}
	r.report.Sealed = request.Action == plan.Seal && len(p.Parts) > 0 && !r.report.Failed()
	return r.report
}

func (r *run) tell(o Outcome) {
	isCopy := r.plan.Request.Out != "" && o.Write && o.Entry == "" && o.Role != plan.ListFile
	if o.Succeeded() && (isCopy || o.Role == plan.ZipFile) && !r.writer.touched(o.Step) {
		o.Result = NothingToDo
		o.Untouched = true
	}
	r.report.Outcomes = append(r.report.Outcomes, o)
	if r.Outcome != nil {
		r.Outcome(o)
	}
}

// withKey calls sign with the key, perhaps more than once; see keys.Batch.
func (r *run) withKey(ctx context.Context, sign func(dsig.Signer) error) error {
	if r.Notice != nil {
		ctx = keys.WithNotices(ctx, r.Notice)
	}
	return r.key.Sign(ctx, sign)
}
