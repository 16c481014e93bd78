// Package dsig signs OpenType fonts and verifies their signatures (the DSIG
// table), in the Authenticode form that real fonts use.
//
// Most callers need [Verify] and [Sign], on a font from sfnt.Parse. The package
// reads no files and no settings, and uses the network only when it is given a
// [TimestampServer] or asked to check revocation.
//
// Exported names keep working in every later release. The wording of errors,
// reasons and notes may change.
package dsig

import (
	"crypto"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// VerifyOptions says whom to trust. The zero value trusts no one.
type VerifyOptions struct {
	// Roots should be shared by a batch, which then checks each chain once.
	Roots *trust.Pool

	// Now is when a signature without a trusted time stamp is judged. Zero means
	// the present.
	Now time.Time
}

// Verify judges a font: its digest, each signer's cryptography, time stamps and
// chain, and the ten checks. Whatever is wrong is in the report.
func Verify(font *sfnt.Font, options VerifyOptions) *Report {
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	t, err := readTable(font)
	if err != nil {
		return &Report{Status: Malformed, Reason: err.Error()}
	}
	report := &Report{Status: Unsigned, Locked: t.locked(), Notes: memberNotes(font)}
	if _, ok := font.DSIG(); ok {
		report.Status = Placeholder
	}
	if font.SignedUnderVersion1() {
		report.Notes = append(report.Notes, "the collection's header is version 1, which has no place for a signature, so other verifiers call it unsigned")
	}
	digests := &digester{font: font, flags: t.flags}
	for _, packet := range t.packets {
		report.Signatures = append(report.Signatures, verifyNesting(packet, digests, options))
	}
	report.settle()
	return report
}

// readTable returns the font's DSIG, which is empty if there is none.
func readTable(font *sfnt.Font) (table, error) {
	if slices.ContainsFunc(font.Findings(), func(f sfnt.Finding) bool { return f.Check == sfnt.Bounds }) {
		return table{}, font.Damage()
	}
	record, ok := font.DSIG()
	if !ok {
		return table{}, nil
	}
	if n := len(tablesIn(font.Members()[0])); n > 1 && font.Format() != sfnt.Collection {
		return table{}, fmt.Errorf("the font has %d DSIG tables, where there may be one", n)
	}
	t, err := parseTable(font.Data(record))
	if err != nil {
		return table{}, fmt.Errorf("the DSIG table can't be read: %w", err)
	}
	return t, nil
}

// verifyNesting judges a packet and those inside it.
func verifyNesting(packet []byte, digests *digester, options VerifyOptions) Signature {
	s, sd := verifyPacket(packet, digests, options)
	nested, err := nestedIn(sd)
	if err != nil {
		s.Status, s.Reason = Malformed, fmt.Sprintf("%s: %v", unreadable, err)
	}
	for _, packet := range nested {
		inner, _ := verifyPacket(packet, digests, options)
		s.Nested = append(s.Nested, inner)
	}
	return s
}

const unreadable = "the signature can't be read"

// verifyPacket also returns the parsed packet, or nil.
func verifyPacket(packet []byte, digests *digester, options VerifyOptions) (s Signature, sd *cms.SignedData) {
	fail := func(status Status, what string, err error) (Signature, *cms.SignedData) {
		s.Status, s.Reason = status, fmt.Sprintf("%s: %v", what, err)
		return s, sd
	}
	sd, err := cms.Parse(packet)
	if err != nil {
		sd = nil
		return fail(Malformed, unreadable, err)
	}
	var stated []byte
	if s.Digest, stated, err = signedDigest(sd); err != nil {
		return fail(Malformed, unreadable, err)
	}
	if s.Certificate, err = sd.Signer.Certificate(sd.Certificates); err != nil {
		return fail(Malformed, unreadable, err)
	}
	if s.stamps, s.CounterSignatures, err = endorsements(sd, options); err != nil {
		return fail(Malformed, unreadable, err)
	}
	s.Description, s.URL = opusInfo(sd.Signer)
	s.Certificates = sd.Certificates
	s.judgeSigner(options)
	s.Weaknesses = append(hashWeakness(s.Digest, sd.Signer.Hash), s.chainWeaknesses()...)

	if err := sd.Verify(s.Certificate, sd.Content.Body); err != nil {
		return fail(Invalid, "the signature does not hold", err)
	}
	if s.Edition, err = digests.match(s.Digest, stated); err != nil {
		s.Edition = ""
		return fail(Malformed, "the font's digest can't be taken", err)
	}
	// No digest covers the DSIG or its record, so in a font that fails a check a
	// renderer may read other bytes than the ones that were signed.
	switch findings := digests.font.Findings(); {
	case s.Edition == "":
		s.Status, s.Reason = Modified, ""
	case len(findings) > 0:
		s.Status, s.Reason = Malformed, fmt.Sprintf("the font is signed but fails the %s check (%s)", findings[0].Check, findings[0])
	}
	return s, sd
}

func hashWeakness(digest, signature crypto.Hash) []string {
	switch {
	case cms.Weak(digest):
		return []string{fmt.Sprintf("the digest is %s", digest)}
	case cms.Weak(signature):
		return []string{fmt.Sprintf("the signature uses %s", signature)}
	}
	return nil
}
