// Package change carries out a request on files: it decides in memory, verifies
// the result, checks the destination, backs up and writes.
package change

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/backup"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Action is a change to a file. Its value is its name on a button.
type Action string

// The actions.
const (
	Sign        Action = "Sign"
	CounterSign Action = "Counter-sign"
	Timestamp   Action = "Time-stamp"
	Repair      Action = "Repair"
	Placeholder Action = "Add placeholder"
	Remove      Action = "Remove DSIG"
	Label       Action = "Label"
)

// actionWords holds what is said while an action runs, when it is done, and
// when it has nothing to do.
var actionWords = map[Action]struct{ doing, done, needless string }{
	Sign:        {"Signing", "signed", "it already has exactly this signature"},
	CounterSign: {"Counter-signing", "counter-signed", ""},
	Timestamp:   {"Time-stamping", "time-stamped", "it already has a time stamp"},
	Repair:      {"Repairing", "repaired", "it passes all ten checks"},
	Placeholder: {"Adding placeholders", "given a placeholder", "it already has a placeholder"},
	Remove:      {"Removing", "cleared of the DSIG", "it has no DSIG"},
	Label:       {"Labelling", "labelled", ""},
}

// Doing names the action in progress.
func (a Action) Doing() string { return actionWords[a].doing }

// NeedsSigner reports whether the action uses a key.
func (a Action) NeedsSigner() bool { return a == Sign || a == CounterSign || a == Label }

// Request is an action with all that it needs.
type Request struct {
	Action Action
	Signer dsig.Signer

	// Options.Mode gives consent: with Refuse, only the signer's own signatures
	// are discarded. Timestamp uses Options.Timestamp.
	Options dsig.SignOptions

	Repair       bool // repair first where a check fails
	FontDetails  bool // take an empty description or URL from the name table
	OutputFolder string

	Backups *backup.Store // nil to keep no originals

	// Notice, if set, is told from any goroutine what the batch is waiting for,
	// and "" when it goes on.
	Notice func(sentence string)
}

// Result is what became of one file.
type Result int

// The results. Only Done has changed anything.
const (
	Done        Result = iota
	NothingToDo        // it was already as asked, or is a kind that the action passes over
	Refused
	Unreadable
	Cancelled
)

// Outcome is the result for one input.
type Outcome struct {
	source.Input
	Result      Result
	Err         error    // why it was Refused or Unreadable
	What        string   // what was done, or why nothing was, as a clause
	Repairs     []string // what a repair changed
	Destination string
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

// job is an input with the place for its result.
type job struct {
	source.Input
	destination string
}

// plan gives each file one job, however often it was named. It fails if a copy
// would overwrite an input or another copy.
func (r *Request) plan(inputs []source.Input) (jobs []job, err error) {
	sources := map[string]bool{}
	for _, in := range inputs {
		key := safefile.Resolve(in.Path)
		j := job{in, in.Path}
		if r.OutputFolder != "" {
			// A link and its target are one file, but each needs its copy.
			j.destination = filepath.Join(r.OutputFolder, in.Relative)
			sources[key], key = true, key+"\x00"+in.Relative
		}
		if !sources[key] {
			sources[key], jobs = true, append(jobs, j)
		}
	}
	// Letter case is ignored, as many disks ignore it.
	taken := map[string]string{}
	for _, j := range jobs {
		if r.OutputFolder == "" || j.Err != nil {
			continue
		}
		target := safefile.Resolve(j.destination)
		if sources[target] {
			return nil, fmt.Errorf("the copy %s would overwrite an original; choose another folder", j.destination)
		}
		if first, ok := taken[strings.ToLower(target)]; ok {
			return nil, fmt.Errorf("%s and %s would both be saved as %s", first, j.Path, j.destination)
		}
		taken[strings.ToLower(target)] = j.Path
	}
	return jobs, nil
}
