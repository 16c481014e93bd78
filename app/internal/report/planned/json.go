package planned

import (
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// The keys and values of a seal's JSON are promised to scripts: add, but never
// rename or remove.

type sealJSON struct {
	Path        string         `json:"path"`
	Destination string         `json:"destination"`
	DryRun      bool           `json:"dryRun"`
	Sealed      bool           `json:"sealed"`
	Signatures  int            `json:"signatures"`
	Files       []fileJSON     `json:"files"`
	Obstacles   []obstacleJSON `json:"obstacles"`
	Notes       []noteJSON     `json:"notes"`
	Warnings    []string       `json:"warnings,omitempty"`
	Error       string         `json:"error,omitempty"`
}

type fileJSON struct {
	Path    string `json:"path"`
	Action  string `json:"action"`
	Result  string `json:"result"`
	Summary string `json:"summary"`
}

type obstacleJSON struct {
	Kind    plan.ObstacleKind `json:"kind"`
	Path    string            `json:"path"`
	Summary string            `json:"summary"`
	Flag    string            `json:"flag,omitempty"`
}

type noteJSON struct {
	Kind    plan.NoteKind `json:"kind"`
	Paths   []string      `json:"paths"`
	Summary string        `json:"summary"`
}

var resultNames = map[change.Result]string{
	change.Done:        "changed",
	change.NothingToDo: "unchanged",
	change.Blocked:     "refused",
	change.Failed:      "failed",
	change.Withheld:    "held-back",
	change.Cancelled:   "cancelled",
}

// SealJSON returns one line for a seal's plan and what came of it, or for a dry
// run what would.
func SealJSON(p *plan.Plan, r change.Report, dryRun bool) []byte {
	out := emptySealJSON(p.Path, dryRun)
	out.Destination = p.Destination
	out.Sealed = r.Sealed
	out.Signatures = p.Signatures()
	for _, o := range r.Outcomes {
		if o.Role == plan.ZipFile {
			if o.Err != nil {
				out.Error = Outcome(p, o)
			}
			continue
		}
		summary := Outcome(p, o)
		if dryRun && o.Result != change.Blocked {
			summary = Step(p, o.Step)
		}
		out.Files = append(out.Files, fileJSON{o.File.Place(), actionName(o.Step), resultNames[o.Result], summary})
	}
	for _, o := range p.Obstacles() {
		out.Obstacles = append(out.Obstacles, obstacleJSON{o.Kind, o.Path, Obstacle(o), RemedyFlag(o)})
	}
	for _, n := range p.Notes {
		out.Notes = append(out.Notes, noteJSON{n.Kind, n.Places, Note(n)})
	}
	for _, warning := range Warnings(p) {
		out.Warnings = append(out.Warnings, text.Sentence(warning))
	}
	if r.Unconfirmed != nil {
		out.Warnings = append(out.Warnings, text.Sentence(Unconfirmed(r.Unconfirmed)))
	}
	return report.Marshal(out)
}

// UnplannedSealJSON is SealJSON for a seal that failed before it had a plan.
func UnplannedSealJSON(path string, dryRun bool, err error) []byte {
	out := emptySealJSON(path, dryRun)
	out.Error = text.Sentence(err.Error())
	return report.Marshal(out)
}

func emptySealJSON(path string, dryRun bool) sealJSON {
	return sealJSON{Path: path, DryRun: dryRun, Files: []fileJSON{}, Obstacles: []obstacleJSON{}, Notes: []noteJSON{}}
}

func actionName(step *plan.Step) string {
	switch {
	case step.Role == plan.Omitted:
		return "leave-out"
	case step.Role == plan.ListFile:
		return "seal"
	case step.Deed == plan.SignFont:
		return "sign"
	case step.Deed == plan.StampFont:
		return "stamp"
	case step.Deed == plan.RepairFont:
		return "repair"
	}
	return "list"
}
