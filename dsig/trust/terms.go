package trust

import (
	"crypto/x509"
	"encoding/binary"
	"errors"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/text"
)

// Terms is how far Microsoft trusts a root. The zero Terms set no limit.
type Terms struct {
	CodeSigning, TimeStamping Term

	// Disabled, unless zero, is when trust in the root ended. It still serves
	// what a trusted time stamp shows to be older.
	Disabled time.Time

	// Undated says that the root is disabled with no date given. Disabled is then
	// the time by which that was known.
	Undated bool
}

// Term is the part of a root's Terms that concerns one usage.
type Term struct {
	Excluded  bool // the root is meant for other usages
	Withdrawn bool // it no longer serves this one, whatever the time

	// LastIssue, unless zero, is the last moment at which a signer's or a
	// stamper's certificate may have been issued.
	LastIssue time.Time
}

func (t Terms) of(usage Usage) Term {
	if usage == TimeStamping {
		return t.TimeStamping
	}
	return t.CodeSigning
}

// Serves reports whether the root is, or once was, meant for a usage.
func (t Terms) Serves(usage Usage) bool { return !t.of(usage).Excluded }

// StampsOnly returns the terms less code signing.
func (t Terms) StampsOnly() Terms {
	t.CodeSigning.Excluded = true
	return t
}

// The properties that hold a root's terms, by their numbers in Windows's store.
// Microsoft's list uses the same, and its "Deprecation Definitions" explain them.
const (
	propertyUsages          = 9
	propertyDisabled        = 104
	propertyWithdrawn       = 122
	propertyLastIssue       = 126
	propertyLastIssueUsages = 127
)

// ReadTerms reads a root's terms from its properties, in Windows's store or in
// Microsoft's list, as they stood at a given time.
func ReadTerms(property func(number int) (value []byte, found bool), asOf time.Time) (t Terms, err error) {
	lists := func(number int, usage Usage, ifAbsent bool) bool {
		value, found := property(number)
		if !found {
			return ifAbsent
		}
		listed := false
		oids := ber.NewReader(value).Enter(ber.Sequence)
		for oids.More() {
			oid := oids.OID()
			listed = listed || oid == usages[usage].oid || oid == oidAnyUsage
		}
		if oids.Err() != nil {
			err = fmt.Errorf("property %d is no list of usages", number)
		}
		return listed
	}
	date := func(number int) time.Time {
		value, found := property(number)
		if !found {
			return time.Time{}
		}
		if len(value) != 0 && len(value) != 8 {
			err = fmt.Errorf("property %d is no date", number)
		}
		return fileTime(value)
	}
	term := func(usage Usage) Term {
		term := Term{Excluded: !lists(propertyUsages, usage, true), Withdrawn: lists(propertyWithdrawn, usage, false)}
		if lists(propertyLastIssueUsages, usage, true) {
			term.LastIssue = date(propertyLastIssue)
		}
		return term
	}
	t = Terms{CodeSigning: term(CodeSigning), TimeStamping: term(TimeStamping), Disabled: date(propertyDisabled)}
	// VeriSign's G5 and thawte's Primary Root are disabled with no date. Adobe's
	// and ParaType's stamped fonts rest on them.
	if t.Disabled.Equal(always) {
		t.Disabled, t.Undated = asOf, true
	}
	return t, err
}

// always is the FILETIME zero, for which an empty value also stands.
var always = time.Date(1601, time.January, 1, 0, 0, 0, 0, time.UTC)

// fileTime reads a little-endian count of tenths of a microsecond since 1601.
func fileTime(value []byte) time.Time {
	if len(value) != 8 {
		return always
	}
	return time.Unix(always.Unix()+int64(binary.LittleEndian.Uint64(value)/1e7), 0).UTC()
}

func stopped(format string, args ...any) error {
	return errors.New("Microsoft stopped trusting " + fmt.Sprintf(format, args...))
}

// check applies the terms that don't depend on the time of signing.
func (t Terms) check(leaf, root *x509.Certificate, usage Usage) error {
	term := t.of(usage)
	switch {
	case term.Excluded:
		return fmt.Errorf("the authority “%s” is not trusted for %s", Name(root), usage)
	case term.Withdrawn, term.LastIssue.Equal(always):
		return stopped("the authority “%s” for %s", Name(root), usage)
	case !term.LastIssue.IsZero() && leaf.NotBefore.After(term.LastIssue):
		return stopped("new certificates from the authority “%s” on %s, and that of “%s” dates from %s",
			Name(root), term.LastIssue.Format(text.Date), Name(leaf), leaf.NotBefore.Format(text.Date))
	}
	return nil
}

// checkAt applies the date on which a root was disabled.
func (t Terms) checkAt(root *x509.Certificate, at time.Time) error {
	switch {
	case t.Disabled.IsZero() || at.Before(t.Disabled):
		return nil
	case t.Undated:
		return stopped("the authority “%s”", Name(root))
	}
	return stopped("the authority “%s” on %s", Name(root), t.Disabled.Format(text.Date))
}
