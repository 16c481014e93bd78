// Package change carries out a plan: it makes each result, verifies it, backs up
// what it replaces, and renames it into place. It decides nothing.
//
// Most callers need [Run].
package change

import (
	"context"
	"sync"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile/copies"
	"github.com/fontseal/fontseal/dsig"
)

// Tools is what a plan needs to be carried out. Every field may be left unset,
// but for the key of an action that signs.
type Tools struct {
	Key     keys.Unlocked // of the signer that the plan was made for
	Backups *backup.Store // for the originals, as one action for Undo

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

	// Unrecorded is why no record could be kept of copies that lie among originals.
	// The next run may then take them for originals.
	Unrecorded error
}

// run is the carrying out of one plan.
type run struct {
	Tools
	plan    *plan.Plan
	key     *keys.Batch
	stamper *dsig.Stamper // nil if no time stamps are wanted
	writer  *writer
	report  Report
}

// Run carries out a plan. A step with an obstacle is refused, and so is a part
// that the plan says is stopped. When ctx ends, files in hand are finished or left
// untouched, and the rest are Cancelled. An error means that nothing was started.
func Run(ctx context.Context, p *plan.Plan, tools Tools) (Report, error) {
	r := &run{Tools: tools, plan: p, key: tools.Key.Batch(), stamper: p.Request.NewStamper()}
	if r.stamper != nil {
		r.stamper.Notice = tools.Notice
	}
	journal, err := r.beginJournal()
	if err != nil {
		return Report{}, err
	}

	record := sync.OnceValue(func() *copies.Record { return copies.Load(p.Request.Profile, p.Request.Out) })
	r.writer = &writer{journal: journal, beforeWrite: tools.beforeWrite}
	defer r.writer.end()
	if p.Request.Out != "" {
		r.writer.wrote = func(to plan.Target, sum string) {
			if to.AmongOriginals {
				record().Add(string(p.Request.Action), to.Resolved, sum)
			}
		}
	}

	for i := range p.Parts {
		r.runPart(ctx, &p.Parts[i])
	}
	if p.Request.Out != "" {
		r.report.Unrecorded = record().Save()
	}
	r.report.Sealed = p.Request.Action == plan.Seal && len(p.Parts) > 0 && !r.report.Failed()
	return r.report, nil
}

// beginJournal returns nil if no originals are kept.
func (r *run) beginJournal() (*backup.Action, error) {
	if r.Backups == nil {
		return nil, nil
	}
	journal, err := r.Backups.Begin(string(r.plan.Request.Action))
	if err != nil || r.plan.Destination == "" {
		return journal, err
	}
	if err := journal.SetTarget(r.plan.Destination); err != nil {
		journal.End()
		return nil, err
	}
	return journal, nil
}

func (r *run) tell(o Outcome) {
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
