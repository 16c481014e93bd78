package dsig

import (
	"crypto"
	"crypto/x509"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
)

// Status is the verdict on a font or on one signature.
type Status string

// The verdicts.
const (
	Trusted     Status = "trusted"     // intact, and the signer chains to a trusted root for code signing
	Untrusted   Status = "untrusted"   // intact, but the signer is not established
	Revoked     Status = "revoked"     // the certificate was revoked
	Modified    Status = "modified"    // the font is not the one that was signed
	Invalid     Status = "invalid"     // the signature's cryptography fails
	Malformed   Status = "malformed"   // unreadable, or signed but failing a check or carrying other data
	Placeholder Status = "placeholder" // an empty or dummy DSIG
	Unsigned    Status = "unsigned"    // no DSIG
)

var worstFirst = []Status{Malformed, Invalid, Modified, Revoked, Untrusted, Unsigned, Placeholder, Trusted}

// Compare orders verdicts from the worst to Trusted, as cmp.Compare does.
func (s Status) Compare(other Status) int {
	return slices.Index(worstFirst, s) - slices.Index(worstFirst, other)
}

// Intact reports whether the verdict says that the font is as it was signed.
func (s Status) Intact() bool { return s == Trusted || s == Untrusted || s == Revoked }

// Report is the result of verifying a font. It does not refer to the font's
// bytes. Its text can come from the file and may hold any character.
type Report struct {
	Status     Status // the worst of the signatures'
	Reason     string // a clause that says why, where Status leaves room for asking
	Locked     bool   // the lock flag forbids further signatures
	Signatures []Signature
	Notes      []string // clauses about things that don't affect Status
}

// Signature is the verdict on one signature. What it says of the signer is
// established only when Status is Trusted.
type Signature struct {
	Status Status
	Reason string // a clause that says why, unless Status is Trusted or Modified
	Cause  Cause  // the same for a program

	// Detail is the last part of a Reason that has two: what is wrong with a packet
	// or its cryptography, or why no time stamp saves a chain that is out of date.
	Detail string

	// Changes says which tables differ. It is nil unless Status is Modified and the
	// signature has a record of its tables, as those that Sign makes do.
	Changes *Changes

	Digest     crypto.Hash
	Edition    Edition  // empty unless the digest matches
	Weaknesses []string // clauses that name what rests on MD5, SHA-1 or a short RSA key

	// CoversWOFF reports whether the signature was made in a WOFF, and covers its
	// metadata and private block too. Those that Sign makes there do.
	CoversWOFF bool

	Certificate *x509.Certificate // nil if it can't be found
	Chain       trust.Chain
	Description string
	URL         string

	Timestamp         *Timestamp // the best one, or nil
	CounterSignatures []CounterSignature
	Revocation        *trust.Revocation // nil until Report.CheckRevocation

	// Nested holds the further signatures that Authenticode can keep inside this
	// one. Anyone can attach or strip one, so they never change the verdict.
	Nested []Signature

	// Certificates holds all that came with the signature, needed or not.
	Certificates []*x509.Certificate

	stamps   []*Timestamp // all of them, should the best be revoked
	leftWOFF bool         // see woffComparison.left
}

// TimestampKind is the protocol of a time stamp.
type TimestampKind string

// The kinds of time stamp.
const (
	RFC3161      TimestampKind = "rfc3161"
	Authenticode TimestampKind = "authenticode"
)

// Timestamp is a third party's word on when a signature existed.
type Timestamp struct {
	Kind    TimestampKind
	Time    time.Time // zero if it can't be read
	Intact  bool      // its cryptography holds, and it was made for this signature
	Trusted bool      // intact, and from a trusted time-stamping certificate
	Reason  string    // why it is not trusted
	Chain   trust.Chain

	weakHash bool
}

// CounterSignature is a second party's signature over a signature. Anyone can
// attach or strip one, so it never changes the font's verdict.
type CounterSignature struct {
	Status      Status
	Reason      string
	Certificate *x509.Certificate // nil if it can't be found
	Chain       trust.Chain
}

// Holds reports whether the signature was made with the key of its Certificate,
// whatever has become of the font since.
func (s *Signature) Holds() bool {
	return s.Status.Intact() || s.Status == Modified ||
		slices.Contains([]Cause{CauseFailsCheck, CauseNoDigest, CauseUnusedBytes}, s.Cause)
}

// Worst returns the signature with the worst verdict, or nil if there is none.
func (r *Report) Worst() *Signature {
	var worst *Signature
	for i := range r.Signatures {
		s := &r.Signatures[i]
		if worst == nil || s.Status.Compare(worst.Status) < 0 {
			worst = s
		}
	}
	return worst
}

// settle gives the report the verdict of its worst signature.
func (r *Report) settle() {
	if worst := r.Worst(); worst != nil {
		r.Status, r.Reason = worst.Status, worst.Reason
	}
}
