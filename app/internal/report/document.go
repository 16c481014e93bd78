//go:build !js

package report

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"regexp"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// The check page writes no report, and is smaller without html/template.
//
//go:embed report.html
var reportPage string

// reportVersion is that of the JSON report's layout.
const reportVersion = 1

// Document is a report to keep, on files that were judged with their hashes.
type Document struct {
	Files    []*judge.File
	Releases []*judge.Release // whose files are among Files
	Trees    []*source.Tree   // the folders and zips that were searched, but not judged as releases
	Passed   []source.Passed
	Created  time.Time
}

type passedJSON struct {
	Path string `json:"path"`
	What string `json:"what"`
}

// treeNote is a sentence on a path that has no verdict of its own.
type treeNote struct {
	Path     string `json:"path"`
	Sentence string `json:"summary"`
}

// unlisted returns the files that were added to the sealed folders in Trees.
func (d Document) unlisted() (notes []treeNote) {
	for _, t := range d.Trees {
		for _, in := range t.Unlisted() {
			notes = append(notes, treeNote{in.Path, UnlistedSentence(in)})
		}
	}
	return notes
}

func (d Document) remarks() (notes []treeNote) {
	for _, t := range d.Trees {
		for _, remark := range TreeRemarks(t) {
			notes = append(notes, treeNote{t.Path, remark})
		}
	}
	return notes
}

// JSON returns the document as one JSON object.
func (d Document) JSON() ([]byte, error) {
	out := struct {
		Version  int           `json:"version"`
		FontSeal string        `json:"fontseal"`
		Created  string        `json:"created"`
		Releases []releaseJSON `json:"releases,omitempty"`
		Files    []fileJSON    `json:"files"`
		Passed   []passedJSON  `json:"passedOver,omitempty"`
		Added    []treeNote    `json:"added,omitempty"`
		Remarks  []treeNote    `json:"remarks,omitempty"`
	}{
		Version: reportVersion, FontSeal: Version, Created: d.Created.UTC().Format(time.RFC3339),
		Files: []fileJSON{}, Added: d.unlisted(), Remarks: d.remarks(),
	}
	for _, r := range d.Releases {
		out.Releases = append(out.Releases, releaseToJSON(r))
	}
	for _, f := range d.Files {
		out.Files = append(out.Files, fileToJSON(f))
	}
	for _, p := range d.Passed {
		out.Passed = append(out.Passed, passedJSON{p.Path, p.What})
	}
	var indented bytes.Buffer
	err := json.Indent(&indented, Marshal(out), "", "  ")
	return append(indented.Bytes(), '\n'), err
}

// HTML returns the document as one self-contained page.
func (d Document) HTML() ([]byte, error) {
	page, err := template.New("report").Funcs(template.FuncMap{
		"visible": text.Visible, "signer": SignerName, "tally": documentTally, "passed": PassedSentence,
		"badge": documentBadge, "sentence": fullSentence, "warnings": Warnings, "remarks": Remarks,
		"releaseBadge": ReleaseBadge, "releaseSentence": ReleaseSentence, "differences": Differences,
		"treeRemarks": TreeRemarks, "releaseWarnings": ReleaseWarnings,
	}).Parse(reportPage)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, struct {
		Document
		When, Version     string
		Unlisted, Remarks []treeNote
	}{d, d.Created.UTC().Format(moment), Version, d.unlisted(), d.remarks()})
	return out.Bytes(), err
}

func documentBadge(f *judge.File) Badge {
	if f.WrongSigner {
		return wrongSignerBadge
	}
	return FileBadge(f)
}

func documentTally(files []*judge.File) string {
	refused := 0
	for _, f := range files {
		if f.WrongSigner {
			refused++
		}
	}
	if refused > 0 {
		return fmt.Sprintf("%s; %d with the wrong signer", Tally(files), refused)
	}
	return Tally(files)
}

// documentStarts matches the first bytes of a Document in either form.
const documentStarts = `^(?:<!DOCTYPE html>\s*<html lang="en">(?:\s*<meta [^>]*>)*\s*<title>FontSeal report</title>|\{\s*"version":\s*\d+,\s*"fontseal":\s*")`

// IsDocument reports whether a file that starts with these bytes is a report.
func IsDocument(start []byte) bool {
	return regexp.MustCompile(documentStarts).Match(text.Decode(start))
}
