package report

import (
	"crypto/sha256"
	"fmt"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// Scripts rely on these keys: add to them, and never rename or drop one.

type fileJSON struct {
	Path        string          `json:"path"`
	Status      dsig.Status     `json:"status"`
	Failing     []sfnt.Check    `json:"failing"`
	Signatures  []signatureJSON `json:"signatures"`
	Summary     string          `json:"summary"`
	Warnings    []string        `json:"warnings,omitempty"`
	Remarks     []string        `json:"remarks,omitempty"`
	Cause       string          `json:"cause,omitempty"`
	WrongSigner bool            `json:"wrongSigner,omitempty"`
	Added       bool            `json:"added,omitempty"`
	C2PA        bool            `json:"c2pa,omitempty"`
	Findings    []findingJSON   `json:"findings,omitempty"`
	Label       string          `json:"label,omitempty"`
	List        string          `json:"list,omitempty"`
	SHA256      string          `json:"sha256,omitempty"`
	Error       string          `json:"error,omitempty"`
}

type findingJSON struct {
	Check      sfnt.Check `json:"check"`
	Place      string     `json:"place"`
	Found      string     `json:"found"`
	Expected   string     `json:"expected"`
	Repairable bool       `json:"repairable"`
}

type signatureJSON struct {
	Status            dsig.Status            `json:"status"`
	Digest            string                 `json:"digest"`
	Weak              bool                   `json:"weak"`
	Signer            string                 `json:"signer"`
	Timestamp         *timestampJSON         `json:"timestamp"`
	Source            string                 `json:"source"`
	Nested            bool                   `json:"nested,omitempty"`
	Reason            string                 `json:"reason,omitempty"`
	ChangedTables     []string               `json:"changedTables,omitzero"` // empty where only the packing differs
	Root              string                 `json:"root,omitempty"`
	Fingerprint       string                 `json:"fingerprint,omitempty"`
	Edition           dsig.Edition           `json:"edition,omitempty"`
	Description       string                 `json:"description,omitempty"`
	URL               string                 `json:"url,omitempty"`
	Revocation        trust.RevocationStatus `json:"revocation,omitempty"`
	CounterSignatures []counterJSON          `json:"countersignatures,omitempty"`
}

type timestampJSON struct {
	Kind    dsig.TimestampKind `json:"kind"`
	Time    string             `json:"time"`
	Intact  bool               `json:"intact"`
	Trusted bool               `json:"trusted"`
}

type counterJSON struct {
	Status dsig.Status `json:"status"`
	Signer string      `json:"signer"`
}

var causeKeys = map[judge.Cause]string{judge.LineEnds: "line-ends", judge.WebPage: "web-page", judge.LFSPointer: "git-lfs"}

// fullSentence is Sentence for a report that is kept, which must not read as a
// pass where --signer refused the file.
func fullSentence(f *judge.File) string {
	if f.WrongSigner {
		return Sentence(f) + " " + WrongSignerSentence
	}
	return Sentence(f)
}

// JSON returns the file's report as one line.
func JSON(f *judge.File) []byte { return Marshal(fileToJSON(f)) }

// AddedJSON is JSON for one of source.Tree.Unlisted that was judged.
func AddedJSON(f *judge.File) []byte {
	out := fileToJSON(f)
	out.Added = true
	return Marshal(out)
}

// UnlistedJSON is JSON for one of source.Tree.Unlisted that was not judged.
func UnlistedJSON(in source.Input) []byte {
	return Marshal(fileJSON{
		Path: in.Path, Status: dsig.Unsigned, Failing: []sfnt.Check{}, Signatures: []signatureJSON{},
		Summary: UnlistedSentence(in), Added: true,
	})
}

func fileToJSON(f *judge.File) fileJSON {
	out := fileJSON{
		Path: f.Path, Status: f.Status(), Failing: f.Failing(), Signatures: []signatureJSON{},
		Summary: fullSentence(f), Warnings: Warnings(f), Remarks: Remarks(f), Cause: causeKeys[f.Cause],
		WrongSigner: f.WrongSigner, Added: f.Added(), C2PA: f.C2PA, SHA256: f.SHA256,
	}
	for _, s := range f.Signatures() {
		out.Signatures = append(out.Signatures, signatureToJSON(s))
	}
	for _, x := range f.Findings {
		out.Findings = append(out.Findings, findingJSON{x.Check, x.Place, x.Found, x.Expected, x.Remedy != ""})
	}
	if f.ByList || f.Label != nil && f.State.Label.Size > 0 {
		out.Label = f.LabelPath()
	}
	if f.Listed != "" {
		out.List = f.PathOf(f.List)
	}
	if f.Unreadable {
		out.Error = f.Damage.Error()
	}
	return out
}

func signatureToJSON(s judge.Signature) signatureJSON {
	out := signatureJSON{
		Status: s.Status, Weak: len(s.Weaknesses) > 0, Source: "dsig", Nested: s.Inner, Reason: s.Reason,
		Edition: s.Edition, Description: s.Description, URL: s.URL,
	}
	if s.InLabel {
		out.Source = "label"
	}
	if s.Digest != 0 {
		out.Digest = DigestName(s.Digest)
	}
	if s.Certificate != nil {
		out.Signer = trust.Name(s.Certificate)
		out.Fingerprint = fmt.Sprintf("%X", sha256.Sum256(s.Certificate.Raw))
	}
	if s.Chain.Anchored {
		out.Root = trust.Name(s.Chain.Certificates[len(s.Chain.Certificates)-1])
	}
	if t := s.Timestamp; t != nil {
		out.Timestamp = &timestampJSON{t.Kind, t.Time.Format(time.RFC3339), t.Intact, t.Trusted}
	}
	if s.Changes != nil {
		out.ChangedTables = append([]string{}, s.Changes.Tables...)
	}
	if s.Revocation != nil {
		out.Revocation = s.Revocation.Status
	}
	for _, c := range s.CounterSignatures {
		counter := counterJSON{Status: c.Status}
		if c.Certificate != nil {
			counter.Signer = trust.Name(c.Certificate)
		}
		out.CounterSignatures = append(out.CounterSignatures, counter)
	}
	return out
}

// escapeHidden writes as \u escapes the characters that encoding/json lets
// through but that could steer a terminal. The values stay the same.
func escapeHidden(line []byte) []byte {
	if s := string(line); text.Visible(s) == s {
		return line
	}
	var out []byte
	for _, r := range string(line) {
		if text.Visible(string(r)) == string(r) {
			out = utf8.AppendRune(out, r)
			continue
		}
		for _, unit := range utf16.Encode([]rune{r}) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}
