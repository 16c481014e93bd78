// Package change carries out a request on files: it decides in memory, verifies
// the result, checks the destination, backs up and writes.
package change

import (
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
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
	Seal        Action = "Seal" // see Request.PlanSeal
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
	Label:       {"Labelling", "labelled", "it already has this label"},
	Seal:        {"Sealing", "signed", "it already has exactly this signature"},
}

// Doing names the action in progress.
func (a Action) Doing() string { return actionWords[a].doing }

// NeedsSigner reports whether the action uses a key.
func (a Action) NeedsSigner() bool { return a == Sign || a == CounterSign || a == Label || a == Seal }

// Request is an action with all that it needs.
type Request struct {
	Action Action
	Key    keys.Unlocked

	// Options.Mode gives consent: with Refuse, only the signer's own signatures
	// are discarded. Timestamp uses Options.Timestamp.
	Options dsig.SignOptions

	Repair       bool // repair first where a check fails
	FontDetails  bool // take an empty description or URL from the name table
	OutputFolder string

	Backups *backup.Store   // nil to keep no originals
	Profile profile.Profile // never written over; the zero value stands for the user's
	Reads   []string        // nor are these, such as the key's file

	// Roots tells Timestamp which stamps need no second beside them. nil trusts none.
	Roots func() *trust.Pool

	// Progress, if set, is called from any goroutine as each file is decided. A
	// zip's outcomes come only once it is written.
	Progress func()

	// Notice, if set, is told from any goroutine what the batch is waiting for,
	// and "" when it goes on.
	Notice func(sentence string)
}

// Search returns what the action takes from a folder.
func (r *Request) Search() source.Search {
	return source.Search{AnyFile: r.Action == Label, Labelled: r.Action == Timestamp, Except: r.OutputFolder}
}
