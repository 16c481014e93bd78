package judge

import (
	"context"
	"crypto/x509"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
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

func (ins *Inspector) addLists(ctx context.Context, all lists, inputs []source.Input) {
	for _, in := range inputs {
		if at := placeOfList(in); in.Listed != "" && all[at] == nil {
			all[at] = sync.OnceValue(func() *list { return ins.judgeList(ctx, in.ListInput()) })
		}
	}
}

func (all lists) above(in source.Input) *list { return all[placeOfList(in)]() }

// judgeList takes the hashes from the very bytes that it verifies.
func (ins *Inspector) judgeList(ctx context.Context, in source.Input) *list {
	l := &list{hashes: map[string]string{}}
	var entries []sums.Entry
	data, err := source.Read(in.FS, in.Name, sums.MaxSize)
	if err == nil {
		entries, err = sums.Parse(data)
	}
	if err == nil {
		l.verdict, err = ins.verifyLabel(in, &Content{Data: data})
	}
	if err != nil {
		l.verdict = &dsig.Report{Status: dsig.Malformed, Reason: "the release's list can't be read: " + err.Error()}
	}
	for _, e := range entries {
		l.hashes[e.Name] = e.SHA256
	}
	if ins.Revocations != nil {
		l.verdict.CheckRevocation(ctx, ins.Revocations)
	}
	return l
}

// vouchFor gives a listed file the list's verdict, unless its own stands.
func (l *list) vouchFor(f *File) {
	f.Differs = l.hashes[f.Listed] != f.SHA256
	intact := l.verdict.Status.Intact()
	if intact && f.Differs {
		f.Label = asModified(l.verdict)
		f.ByList = true
		return
	}
	if intact {
		f.Sealed = l.verdict
	}
	if l.outweighedByLabel(f) || l.outweighedByFont(f) {
		return
	}
	f.Label = l.verdict
	f.ByList = true
	if l.verdict.Status == dsig.Modified {
		// It is the list that was changed. Of the file, nothing is known.
		f.Label = &dsig.Report{Status: dsig.Unsigned, Reason: "the list of its release was changed after it was sealed"}
	}
	if f.EOT && f.Format == "" {
		// Nothing of ours reads a compressed EOT, and that is no fault of the file.
		f.Font = &dsig.Report{Status: dsig.Unsigned}
		f.Damage = nil
	}
	// Earlier versions sealed some WOFF2 files that are now known to be unsound. Those
	// seals must stand, so that damage is only a warning.
	f.Vouched = intact && (f.Damage == nil || f.EOT || f.rejectedWOFF2)
}

// outweighedByLabel reports whether a file's own label fails, or says more.
func (l *list) outweighedByLabel(f *File) bool {
	if f.Label == nil {
		return false
	}
	own := f.Label.Status
	fails := own == dsig.Revoked || IsSigned(own) && !own.Intact()
	saysMore := own == dsig.Trusted && l.verdict.Status == dsig.Untrusted || own.Intact() && !l.verdict.Status.Intact()
	return fails || saysMore
}

// UnderBrokenSeal reports whether only a list could speak for a sound file, and that
// list's own seal does not hold. That says nothing against the file.
func (f *File) UnderBrokenSeal() bool {
	signedItself := f.Font != nil && IsSigned(f.Font.Status)
	return f.ByList && !signedItself && !f.Label.Status.Intact() && f.Label.Status != dsig.Modified
}

// outweighedByFont reports whether a font's own verdict stands: it is damaged or
// revoked, or its signature says as much as the list does.
func (l *list) outweighedByFont(f *File) bool {
	switch {
	case f.Font == nil:
		return false
	case slices.ContainsFunc(f.Font.Signatures, func(s dsig.Signature) bool { return s.Status == dsig.Revoked }):
		return true
	case !f.HoldsDSIG():
		return false
	case f.Damage != nil:
		return true
	case f.C2PA || !IsSigned(f.Font.Status):
		return false
	}
	own := f.Status()
	return own == dsig.Trusted || own == l.verdict.Status || !l.verdict.Status.Intact()
}

// OwnSignatureSaysLess reports whether the list vouches for a font that would not
// pass by itself, though it is signed. Sealing never signs an EOT or a C2PA font,
// so nothing is expected of theirs.
func (f *File) OwnSignatureSaysLess() bool {
	if !f.Vouched || f.Font == nil || f.Damage != nil || f.EOT || f.C2PA {
		return false
	}
	return IsSigned(f.Font.Status) && f.Font.Status != dsig.Trusted
}

// sealedBy reports whether a known signer's seal covers the file, and is worth as
// much as the file's verdict.
func (f *File) sealedBy(known [][]*x509.Certificate) bool {
	if f.Sealed == nil || f.Sealed.Status.Compare(f.Status()) < 0 {
		return false
	}
	return (&File{Label: f.Sealed}).VouchedForBy(known)
}

// sealLabels returns the labels that were made for a list. One that a foundry made
// for some other file of checksums never said that those files are a release.
func sealLabels(labels []*label.Label) []*label.Label {
	return slices.DeleteFunc(slices.Clone(labels), func(l *label.Label) bool { return l.FileName() != sums.Name })
}

// A list's report is shared by its files, so these two change a copy.

func asModified(r *dsig.Report) *dsig.Report {
	changed := *r
	changed.Status = dsig.Modified
	changed.Reason = ""
	changed.Signatures = slices.Clone(r.Signatures)
	for i := range changed.Signatures {
		changed.Signatures[i].Status = dsig.Modified
		changed.Signatures[i].Reason = ""
	}
	return &changed
}

func withNote(r *dsig.Report, note string) *dsig.Report {
	noted := *r
	noted.Notes = append(slices.Clip(r.Notes), note)
	return &noted
}

// RevocationInDoubt reports whether a revocation check that the file's verdict rests
// on could not be made. Where the list vouches, that is the list's alone.
func (f *File) RevocationInDoubt() bool {
	if f.Vouched {
		return (&File{Label: f.Label}).RevocationUnknown()
	}
	return f.RevocationUnknown()
}
