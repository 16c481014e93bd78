package change

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// Result is what became of one file.
type Result int

// The results. Only Done has changed anything.
const (
	Done        Result = iota
	NothingToDo        // it was already as asked, or is a kind that the action passes over
	Refused
	Unreadable
	Cancelled
	Remark // about no one input, such as a seal that no longer holds; not counted
)

// Outcome is the result for one input.
type Outcome struct {
	source.Input
	Result      Result
	Err         error    // why it was Refused or Unreadable
	What        string   // what was done, or why nothing was, as a clause
	Repairs     []string // what a repair changed
	Destination string

	sum, labelSum string // of what is now at the destination, where that is known
}

// Sentence says what happened to the file.
func (o Outcome) Sentence() string {
	if o.Err != nil {
		return text.Sentence("not changed: " + o.Err.Error())
	}
	return text.Sentence(o.What)
}

// Summary counts outcomes, as in "9 signed, 1 refused".
func Summary(action Action, outcomes []Outcome) string {
	counts := map[Result]int{}
	for _, o := range outcomes {
		counts[o.Result]++
	}
	parts := []string{fmt.Sprintf("%d %s", counts[Done], actionWords[action].done)}
	for result, word := range []string{NothingToDo: "left alone", Refused: "refused", Unreadable: "unreadable", Cancelled: "cancelled"} {
		if n := counts[Result(result)]; n > 0 && Result(result) != Done {
			parts = append(parts, fmt.Sprintf("%d %s", n, word))
		}
	}
	return strings.Join(parts, ", ")
}

func remark(path, clause string) Outcome {
	return Outcome{Input: source.Input{Path: path, Relative: filepath.Base(path)}, Destination: path, Result: Remark, What: clause}
}

func (o Outcome) failed() bool { return o.Err != nil || o.Result == Cancelled }

// settled gives an outcome the result that its error calls for.
func (o Outcome) settled(ctx context.Context) Outcome {
	switch {
	case o.Err != nil && ctx.Err() != nil:
		o.Result, o.Err, o.What, o.Repairs = Cancelled, nil, "cancelled; not changed", nil
	case o.Err != nil && o.Result != Unreadable:
		o.Result, o.Repairs = Refused, nil
	}
	return o
}
