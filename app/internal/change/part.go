package change

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/plan"
)

// minWorkers is the least number for work that waits on disks and servers as much
// as it computes.
const minWorkers = 4

// output takes the results of one part to the disk.
type output interface {
	// take is handed each step's result, from any goroutine.
	take(made *result) error

	// finish is called if every step has succeeded.
	finish(ctx context.Context) error

	// discard is called at the end, in any case.
	discard()
}

func (r *run) outputFor(part *plan.Part) output {
	switch part.Form {
	case plan.Together:
		return &together{run: r}
	case plan.SameZip, plan.NewZip:
		return newZipOutput(r, part)
	}
	return oneByOne{r}
}

// partRun is the carrying out of one part.
type partRun struct {
	*run
	part     *plan.Part
	output   output
	whole    bool // nothing is written unless everything is
	outcomes []Outcome
	results  []*result // for each of the outcomes, or nil; only their sums are kept

	// doomed says that a step of a whole part has failed, so that signing any
	// further file would be in vain.
	doomed atomic.Bool
}

func (r *run) runPart(ctx context.Context, part *plan.Part) {
	if r.plan.Stops(part) {
		for _, step := range part.AllSteps() {
			r.tell(foreseen(step, true))
		}
		return
	}
	p := &partRun{run: r, part: part, output: r.outputFor(part), whole: part.Form != plan.OneByOne}
	defer p.output.discard()
	if refusals := p.checkAhead(ctx); len(refusals) > 0 {
		p.refuse(ctx, refusals)
		return
	}

	// A seal's list is made of the other results, so it comes after them.
	files := part.Steps
	if p.sealing() {
		files = files[:len(files)-1]
	}
	work := func(w *batch.Worker, i int) done { return p.doFile(ctx, w, &files[i]) }
	batch.InOrder(len(files), minWorkers, work, p.record)
	if p.sealing() {
		p.record(p.doList(ctx, &part.Steps[len(files)]))
	}
	if p.whole {
		p.finish(ctx)
	}
}

func (r *run) sealing() bool { return r.plan.Request.Action == plan.Seal }

// refuse gives a part's outcomes when it was not even begun.
func (p *partRun) refuse(ctx context.Context, refusals map[*plan.Step]error) {
	for _, step := range p.part.AllSteps() {
		if err := refusals[step]; err != nil {
			p.tell(failure(ctx, step, err))
		} else {
			p.tell(Outcome{Step: step, Result: Withheld})
		}
	}
}

// done is a step's outcome so far, with its result if it has one.
type done struct {
	Outcome
	made *result
}

func (p *partRun) record(d done) {
	p.outcomes = append(p.outcomes, d.Outcome)
	p.results = append(p.results, d.made)
	if !p.whole {
		p.tell(d.Outcome)
	}
}

func (p *partRun) doFile(ctx context.Context, w *batch.Worker, step *plan.Step) done {
	if p.Progress != nil {
		defer p.Progress()
	}
	switch {
	case step.Blocked(), step.Role == plan.Omitted:
		return done{Outcome: foreseen(step, false)}
	case ctx.Err() != nil:
		return done{Outcome: Outcome{Step: step, Result: Cancelled}}
	case p.doomed.Load():
		return done{Outcome: Outcome{Step: step, Result: Withheld}}
	}
	made, err := p.makeFile(ctx, w, step)
	return p.hand(ctx, step, made, err)
}

func (p *partRun) doList(ctx context.Context, step *plan.Step) done {
	if p.Progress != nil {
		defer p.Progress()
	}
	switch {
	case ctx.Err() != nil:
		return done{Outcome: Outcome{Step: step, Result: Cancelled}}
	case !p.allSucceeded():
		return done{Outcome: Outcome{Step: step, Result: Withheld}}
	}
	made, err := p.makeList(ctx, step, p.results)
	return p.hand(ctx, step, made, err)
}

// hand gives a result to the output.
func (p *partRun) hand(ctx context.Context, step *plan.Step, made *result, err error) done {
	if err == nil {
		err = p.output.take(made)
	}
	if err == nil && p.sealing() {
		err = made.hash()
	}
	if err != nil {
		p.doomed.Store(p.whole)
		return done{Outcome: failure(ctx, step, err)}
	}
	outcome := Outcome{Step: step, Result: NothingToDo}
	if made.changed {
		outcome.Result = Done
	}
	return done{outcome, made.sumsOnly()}
}

func (p *partRun) allSucceeded() bool {
	return !slices.ContainsFunc(p.outcomes, func(o Outcome) bool { return !o.Succeeded() })
}

// finish writes a whole part, and only then tells of its steps.
func (p *partRun) finish(ctx context.Context) {
	complete := p.allSucceeded()
	if p.part.Form.InZip() {
		p.outcomes = append(p.outcomes, p.zipOutcome())
	}
	var stuck StuckError
	if complete {
		err := ctx.Err()
		if err == nil {
			err = p.output.finish(ctx)
		}
		if err != nil {
			complete = false
			errors.As(err, &stuck)
			p.blame(ctx, err)
		}
	}
	for _, o := range p.outcomes {
		if !complete && o.Succeeded() && !stuck.has(o.Step) {
			o.Result = Withheld
		}
		p.tell(o)
	}
}

func (p *partRun) zipOutcome() Outcome {
	zip := &p.part.Zip
	changed := slices.ContainsFunc(p.outcomes, func(o Outcome) bool { return o.Result == Done })
	if changed || zip.Label.Changes() || len(p.part.Dropped()) > 0 {
		return Outcome{Step: zip, Result: Done}
	}
	return Outcome{Step: zip, Result: NothingToDo}
}

// stepError is an error in writing a whole part that is one step's fault.
type stepError struct {
	error
	step *plan.Step
}

func (e stepError) Unwrap() error { return e.error }

// blame gives the error of a whole part to the step at fault, or else to the last:
// the zip's or the list's, where there is one.
func (p *partRun) blame(ctx context.Context, err error) {
	at := len(p.outcomes) - 1
	var known stepError
	if errors.As(err, &known) {
		at = slices.IndexFunc(p.outcomes, func(o Outcome) bool { return o.Step == known.step })
	}
	p.outcomes[at] = failure(ctx, p.outcomes[at].Step, err)
}
