package judge

import (
	"slices"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Remembering returns the signature of a changed font that says which tables
// differ, in its Changes, or nil if none does. Of several it takes the user's own,
// or else the one whose signer is best established.
func (f *File) Remembering() *dsig.Signature {
	if f.Font == nil || f.Font.Status != dsig.Modified {
		return nil
	}
	var best *dsig.Signature
	for i := range f.Font.Signatures {
		s := &f.Font.Signatures[i]
		switch {
		case s.Changes == nil:
		case f.Owns(s):
			return s
		case best == nil || s.Changes.Signer.Compare(best.Changes.Signer) > 0:
			best = s
		}
	}
	return best
}

// TableChanged reports whether one of the file's tables differs from the one that
// was signed, or is new. It is false where no signature can tell.
func (f *File) TableChanged(t sfnt.Table) bool {
	s := f.Remembering()
	if s == nil {
		return false
	}
	for i, member := range f.Members {
		if slices.Contains(s.Changes.ByMember[i], t.Tag) && slices.Contains(member.Tables, t) {
			return true
		}
	}
	return false
}
