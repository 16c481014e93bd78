package report

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"html/template"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/internal/text"
)

//go:embed report.html
var reportPage string

// reportVersion is that of the JSON report's layout.
const reportVersion = 1

// JSONDocument returns a report on files that were inspected with Bench.Detail.
func JSONDocument(files []*judge.File, now time.Time) ([]byte, error) {
	report := struct {
		Version  int               `json:"version"`
		FontSeal string            `json:"fontseal"`
		Created  string            `json:"created"`
		Files    []json.RawMessage `json:"files"`
	}{reportVersion, Version, now.Format(time.RFC3339), []json.RawMessage{}}
	for _, f := range files {
		report.Files = append(report.Files, JSON(f))
	}
	data, err := json.MarshalIndent(report, "", "  ")
	return append(data, '\n'), err
}

// HTMLDocument returns the same as one self-contained page.
func HTMLDocument(files []*judge.File, now time.Time) ([]byte, error) {
	page, err := template.New("report").Funcs(template.FuncMap{"visible": text.Visible, "signer": SignerName, "badge": FileBadge, "sentence": Sentence, "warnings": Warnings}).Parse(reportPage)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, struct {
		Files                   []*judge.File
		Tally, Created, Version string
	}{files, Tally(files), now.Format(moment), Version})
	return out.Bytes(), err
}
