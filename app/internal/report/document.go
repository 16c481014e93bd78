//go:build !js

package report

import (
	"bytes"
	_ "embed"
	"encoding/json"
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
	Passed   []source.Passed
	Created  time.Time
}

type passedJSON struct {
	Path string `json:"path"`
	What string `json:"what"`
}

// JSON returns the document as one JSON object.
func (d Document) JSON() ([]byte, error) {
	out := struct {
		Version  int               `json:"version"`
		FontSeal string            `json:"fontseal"`
		Created  string            `json:"created"`
		Releases []releaseJSON     `json:"releases,omitempty"`
		Files    []json.RawMessage `json:"files"`
		Passed   []passedJSON      `json:"passedOver,omitempty"`
	}{Version: reportVersion, FontSeal: Version, Created: d.Created.UTC().Format(time.RFC3339), Files: []json.RawMessage{}}
	for _, r := range d.Releases {
		out.Releases = append(out.Releases, releaseToJSON(r))
	}
	for _, f := range d.Files {
		out.Files = append(out.Files, JSON(f))
	}
	for _, p := range d.Passed {
		out.Passed = append(out.Passed, passedJSON{p.Path, p.What})
	}
	data, err := json.MarshalIndent(out, "", "  ")
	return append(data, '\n'), err
}

// HTML returns the document as one self-contained page.
func (d Document) HTML() ([]byte, error) {
	page, err := template.New("report").Funcs(template.FuncMap{
		"visible": text.Visible, "signer": SignerName, "badge": FileBadge, "sentence": Sentence, "warnings": Warnings, "tally": Tally,
		"releaseBadge": ReleaseBadge, "releaseSentence": ReleaseSentence, "differences": Differences, "passed": PassedSentence,
	}).Parse(reportPage)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, struct {
		Document
		When, Version string
	}{d, d.Created.UTC().Format(moment), Version})
	return out.Bytes(), err
}

// documentStarts matches the first bytes of a Document in either form.
const documentStarts = `^(?:<!DOCTYPE html>\s*<html lang="en">(?:\s*<meta [^>]*>)*\s*<title>FontSeal report</title>|\{\s*"version":\s*\d+,\s*"fontseal":\s*")`

// IsDocument reports whether a file that starts with these bytes is a report.
func IsDocument(start []byte) bool {
	return regexp.MustCompile(documentStarts).Match(text.Decode(start))
}
