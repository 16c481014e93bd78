package report

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
)

// Scripts rely on these keys: add to them, and never rename or drop one.
type releaseJSON struct {
	Path        string        `json:"path"`
	Status      dsig.Status   `json:"status"`
	Summary     string        `json:"summary"`
	Changed     []string      `json:"changed"`
	Missing     []string      `json:"missing"`
	Added       []string      `json:"added"`
	Failing     []string      `json:"failing"`
	WrongSigner bool          `json:"wrongSigner,omitempty"`
	Warnings    []string      `json:"warnings,omitempty"`
	Remarks     []string      `json:"remarks,omitempty"`
	Uncovered   []string      `json:"uncovered,omitempty"`
	Parts       []releaseJSON `json:"parts,omitempty"`
	Seal        *fileJSON     `json:"seal"`
	Files       []fileJSON    `json:"files,omitempty"`
	Error       string        `json:"error,omitempty"`
}

// ReleaseJSON returns a release's report as one line, with that of each file.
func ReleaseJSON(r *judge.Release) []byte {
	out := releaseToJSON(r)
	out.Files = make([]fileJSON, len(r.Files))
	for i, f := range r.Files {
		out.Files[i] = fileToJSON(f)
	}
	return Marshal(out)
}

func releaseToJSON(r *judge.Release) releaseJSON {
	out := verdictToJSON(r)
	out.Remarks = ReleaseRemarks(r)
	out.Uncovered = r.Uncovered
	// A script that knows no parts must still see every file that no list names.
	out.Added = append(out.Added, r.Uncovered...)
	slices.Sort(out.Added)
	for _, part := range r.Parts {
		out.Parts = append(out.Parts, verdictToJSON(part))
	}
	return out
}

// verdictToJSON fills the keys that a part has too.
func verdictToJSON(r *judge.Release) releaseJSON {
	list := func(names []string) []string { return append([]string{}, names...) } // never null
	out := releaseJSON{
		Path: r.Path, Status: r.Status(), Summary: ReleaseSentence(r), WrongSigner: r.WrongSigner(),
		Changed: list(r.Changed), Missing: list(r.Missing), Added: list(r.Added), Failing: list(nil),
	}
	for _, f := range r.Failing {
		out.Failing = append(out.Failing, f.Place())
	}
	for _, warning := range ReleaseWarnings(r) {
		out.Warnings = append(out.Warnings, warning.Name+": "+warning.Sentence)
	}
	if r.Seal != nil {
		seal := fileToJSON(r.Seal)
		out.Seal = &seal
	}
	if r.Problem != nil {
		out.Error = r.Problem.Error()
	}
	return out
}
