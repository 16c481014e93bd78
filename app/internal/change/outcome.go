package change

import (
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/plan"
)

// Result is what became of one step.
type Result int

// The results.
const (
	Done        Result = iota // the file or its label was changed
	NothingToDo               // it is as it was, or was only copied
	Blocked                   // the plan has an obstacle for it
	Failed                    // Outcome.Err says why
	Withheld                  // it is not written, since another of its part can't be
	Cancelled
)

// Outcome is what became of one step.
type Outcome struct {
	*plan.Step
	Result Result
	Err    error

	// Untouched says that a zip or a copy was not written, since it has come out as it was.
	Untouched bool
}

// Succeeded reports whether the step came out as planned.
func (o Outcome) Succeeded() bool { return o.Result == Done || o.Result == NothingToDo }

// Failed reports whether any step did not come out as planned.
func (r Report) Failed() bool {
	return slices.ContainsFunc(r.Outcomes, func(o Outcome) bool { return !o.Succeeded() })
}

// Foreseen returns the outcome that a step will have if no write, key or server fails.
func Foreseen(p *plan.Plan) Report {
	var r Report
	for i := range p.Parts {
		part := &p.Parts[i]
		stopped := p.Stops(part)
		for _, step := range part.AllSteps() {
			r.Outcomes = append(r.Outcomes, foreseen(step, stopped))
		}
	}
	return r
}

func foreseen(step *plan.Step, stopped bool) Outcome {
	switch {
	case step.Blocked():
		return Outcome{Step: step, Result: Blocked}
	case stopped:
		return Outcome{Step: step, Result: Withheld}
	case step.Changes():
		return Outcome{Step: step, Result: Done}
	}
	return Outcome{Step: step, Result: NothingToDo}
}

// failure is the outcome of a step that met an error.
func failure(ctx context.Context, step *plan.Step, err error) Outcome {
	if ctx.Err() != nil && !errors.As(err, new(StuckError)) {
		return Outcome{Step: step, Result: Cancelled}
	}
	return Outcome{Step: step, Result: Failed, Err: err}
}
