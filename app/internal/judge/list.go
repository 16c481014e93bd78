package judge

import (
	"context"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
)

// list is a release's SHA256SUMS with its label's verdict.
type list struct {
	verdict *dsig.Report
	hashes  map[string]string // by name
}

type listPlace struct{ zip, name string }

func placeOfList(in source.Input) listPlace {
	if in.InZip {
		return listPlace{in.Root, in.List}
	}
	return listPlace{"", in.List}
}

// lists judges each list once for a batch, when a file first needs it.
type lists map[listPlace]func() *list

func (b *Bench) listsOf(ctx context.Context, inputs []source.Input) lists {
	all := lists{}
	for _, in := range inputs {
		if at := placeOfList(in); in.Listed != "" && all[at] == nil {
			all[at] = sync.OnceValue(func() *list { return b.judgeList(ctx, in.ListInput()) })
		}
	}
	return all
}

func (all lists) above(in source.Input) *list { return all[placeOfList(in)]() }

// judgeList takes the hashes from the very bytes that it verifies.
func (b *Bench) judgeList(ctx context.Context, in source.Input) *list {
	l := &list{hashes: map[string]string{}}
	var entries []sums.Entry
	data, err := source.Read(in.FS, in.Name, sums.MaxSize)
	if err == nil {
		entries, err = sums.Parse(data)
	}
	if err == nil {
		l.verdict, err = b.verifyLabel(in, &Content{Data: data})
	}
	if err != nil {
		l.verdict = &dsig.Report{Status: dsig.Malformed, Reason: "the release's list can't be read: " + err.Error()}
	}
	for _, e := range entries {
		l.hashes[e.Name] = e.SHA256
	}
	if b.Revocations != nil {
		l.verdict.CheckRevocation(ctx, b.Revocations)
	}
	return l
}

// vouchFor gives a file the list's verdict, unless it can speak for itself. The
// list can only count against a font with a place for a signature, and never
// outweighs a bad label of the file's own.
func (l *list) vouchFor(f *File) {
	f.Differs = l.hashes[f.Listed] != f.SHA256
	verdict := l.verdict
	switch {
	case f.Differs && verdict.Status.Intact():
		verdict = asModified(verdict)
	case f.Font != nil && f.HoldsDSIG():
		return
	case f.Label != nil && (f.Label.Status == dsig.Revoked || IsSigned(f.Label.Status) && !f.Label.Status.Intact()):
		return
	case f.Label != nil && f.Label.Status == dsig.Trusted && verdict.Status == dsig.Untrusted:
		return
	}
	f.Label, f.ByList = verdict, true
}

// A list's report is shared by its files, so these two change a copy.

func asModified(r *dsig.Report) *dsig.Report {
	changed := *r
	changed.Status, changed.Reason, changed.Signatures = dsig.Modified, "", slices.Clone(r.Signatures)
	for i := range changed.Signatures {
		changed.Signatures[i].Status, changed.Signatures[i].Reason = dsig.Modified, ""
	}
	return &changed
}

func withNote(r *dsig.Report, note string) *dsig.Report {
	noted := *r
	noted.Notes = append(slices.Clip(r.Notes), note)
	return &noted
}
