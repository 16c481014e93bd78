package judge

import (
	"crypto/x509"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// File is all that is known of one file. It holds none of the file's bytes, and
// never changes.
type File struct {
	source.Input
	State      source.State
	Unreadable bool // the path gave no bytes to judge

	Font  *dsig.Report // nil for a file that is judged by its label alone
	Label *dsig.Report // nil if there is none

	ByList  bool // Label is the verdict of the release's list
	Vouched bool // that verdict is the file's, whatever its own signature says
	Differs bool // the list has another hash for the file

	// Sealed is the verdict of the list, if that is intact and has the file as it is.
	Sealed *dsig.Report

	Cause       Cause // why it may be changed, or no font
	WrongSigner bool  // it is intact, but not by one of Inspector.Required

	Own    [][]*x509.Certificate // Inspector.Own
	OnPage bool                  // Inspector.OnPage holds for the user's own signature
	SHA256 string                // with Inspector.Hashes or Inspector.Detail, and for a listed file

	Format   sfnt.Format // empty unless a font's directory could be read
	Findings []sfnt.Finding
	Damage   error // why the font can't be read or repaired

	C2PA bool // a member has a C2PA table, whose manifest any change would break
	EOT  bool // an Embedded OpenType file, even one whose font can't be read

	RealPath string // the same for every path to one file; with Inspector.Detail only

	// With Inspector.Names or Inspector.Detail only:
	UnpackedSize int64
	Members      []Member
	OwnDSIG      *sfnt.Table         // a collection's, which no member lists
	Signers      []*x509.Certificate // see dsig.Signers; the label's for a file that gets one

	blocks        []Block
	rejectedWOFF2 bool // it is all there, but a browser would not load it
}

// Member is one font in a file.
type Member struct {
	sfnt.Info
	Tables []sfnt.Table
	Traits *font.Traits // nil for the later members of a huge collection
}

// ByLabel reports whether the file's verdict is its label's: the font has
// nothing to say, the label says worse, or it is a list that vouches for the font.
func (f *File) ByLabel() bool {
	switch {
	case f.Label == nil || f.Font == nil:
		return f.Font == nil
	case f.Vouched:
		return true
	case f.Label.Status == dsig.Unsigned:
		return false
	}
	return !IsSigned(f.Font.Status) || f.Label.Status.Compare(f.Font.Status) < 0
}

// IsSigned reports whether a verdict is on a signature, good or bad.
func IsSigned(s dsig.Status) bool { return s != dsig.Unsigned && s != dsig.Placeholder }

// Verdict returns the report that decides the file's status.
func (f *File) Verdict() *dsig.Report {
	if f.ByLabel() {
		return f.Label
	}
	return f.Font
}

// Status returns the file's verdict.
func (f *File) Status() dsig.Status { return f.Verdict().Status }

// Failing returns the checks that fail, in order.
func (f *File) Failing() []sfnt.Check {
	failing := []sfnt.Check{}
	for _, finding := range f.Findings {
		failing = append(failing, finding.Check)
	}
	return slices.Compact(failing)
}

// Gone reports whether a label or a list is all that is left of the file.
func (f *File) Gone() bool { return errors.Is(f.Err, source.ErrMissing) }

// LabelPath returns the path of the label that speaks for the file.
func (f *File) LabelPath() string {
	if f.ByList {
		return f.ListInput().LabelPath()
	}
	return f.Input.LabelPath()
}

// HoldsDSIG reports whether the file is a font with a place for a signature.
func (f *File) HoldsDSIG() bool { return HoldsDSIG(f.Format) }

// HoldsDSIG reports whether a signature can be written into a format.
func HoldsDSIG(format sfnt.Format) bool {
	return format == sfnt.Single || format == sfnt.Collection || format == sfnt.WOFF
}

// Repairable reports whether the font fails checks that Repair can mend.
func (f *File) Repairable() bool { return len(f.Findings) > 0 && f.Damage == nil && f.HoldsDSIG() }

// HasOnlyStaleChecksum reports whether the file is a WOFF whose converter moved the
// tables and kept the old checksumAdjustment. Every table's own checksum is right,
// so mending it can hide no damage, and signing does so unasked.
func (f *File) HasOnlyStaleChecksum() bool {
	return f.Format == sfnt.WOFF && slices.Equal(f.Failing(), []sfnt.Check{sfnt.FileChecksum})
}

// NeedsRepair reports whether the user must agree to a repair before the font is signed.
func (f *File) NeedsRepair() bool { return f.Repairable() && !f.HasOnlyStaleChecksum() }

// Foreign reports whether the file is something other than a font.
func (f *File) Foreign() bool {
	return f.Font == nil || f.Plain || errors.Is(f.Damage, sfnt.ErrNotFont)
}

// Signable reports whether Sign can do the file, given consent and a repair.
func (f *File) Signable() bool { return (f.HoldsDSIG() || f.Format == sfnt.WOFF2) && f.Damage == nil }

// TakesLabel reports whether signing the file means giving it a label.
func (f *File) TakesLabel() bool { return f.Format == sfnt.WOFF2 || f.Foreign() }

// Tables returns a member's tables, and a collection's own DSIG after them.
func (f *File) Tables(member int) []sfnt.Table {
	if member >= len(f.Members) {
		return nil
	}
	if f.OwnDSIG != nil {
		return append(slices.Clone(f.Members[member].Tables), *f.OwnDSIG)
	}
	return f.Members[member].Tables
}
