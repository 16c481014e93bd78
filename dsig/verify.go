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
	record, hasDSIG := font.DSIG()
	if hasDSIG {
		report.Status = Placeholder
	}
	if font.SignedUnderVersion1() {
		report.Notes = append(report.Notes, "the collection's header is version 1, which has no place for a signature, so other verifiers call it unsigned")
	}
	digests := &digester{font: font, flags: t.flags}
	unusedInTable := checkUnusedInTable(font.Data(record), len(t.packets))
	for _, packet := range t.packets {
		s := verifyNesting(packet, digests, options)
		if s.Status.Intact() && unusedInTable != nil {
			s.fail(CauseUnusedBytes, unusedInTable)
		}
		if s.leftWOFF {
			report.Notes = append(report.Notes, "the font was signed in a WOFF, whose metadata or private block is not here")
		}
		report.Signatures = append(report.Signatures, s)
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
		s.fail(CauseUnreadable, err)
		s.Changes = nil
	}
	for _, packet := range nested {
		inner, _ := verifyPacket(packet, digests, options)
		s.Nested = append(s.Nested, inner)
	}
	if s.Status.Intact() {
		if err := s.checkUnusedInPacket(packet, sd); err != nil {
			s.fail(CauseUnusedBytes, err)
		}
	}
	return s
}

// verifyPacket also returns the parsed packet, or nil.
func verifyPacket(packet []byte, digests *digester, options VerifyOptions) (Signature, *cms.SignedData) {
	var s Signature
	sd, err := cms.Parse(packet)
	if err != nil {
		s.fail(CauseUnreadable, err)
		return s, nil
	}
	stated, err := s.read(sd, options)
	if err != nil {
		s.fail(CauseUnreadable, err)
		return s, sd
	}
	s.judgeSigner(options)
	s.Weaknesses = append(hashWeakness(s.Digest, sd.Signer.Hash), s.chainWeaknesses()...)
	if err := sd.Verify(s.Certificate, sd.Content.Body); err != nil {
		s.fail(CauseCryptography, err)
		return s, sd
	}
	s.judgeFont(sd.Signer, stated, digests)
	return s, sd
}

// read fills in what a packet says, and returns the font digest that it states.
func (s *Signature) read(sd *cms.SignedData, options VerifyOptions) (stated []byte, err error) {
	s.Digest, stated, err = signedDigest(sd)
	if err != nil {
		return nil, err
	}
	s.Certificate, err = sd.Signer.Certificate(sd.Certificates)
	if err != nil {
		return nil, err
	}
	s.stamps, s.CounterSignatures, err = endorsements(sd, options)
	if err != nil {
		return nil, err
	}
	s.Description, s.URL = opusInfo(sd.Signer)
	s.Certificates = sd.Certificates
	return stated, nil
}

// judgeFont holds the font to a signature whose cryptography holds. The verdict
// on the signer stands if the font is intact.
func (s *Signature) judgeFont(signer *cms.Signer, stated []byte, digests *digester) {
	edition, err := digests.match(s.Digest, stated)
	if err != nil {
		s.fail(CauseNoDigest, err)
		return
	}
	woff := digests.compareWOFF(signer)
	s.CoversWOFF = woff.covered
	if edition == "" || woff.metadataDiffers || woff.privateDiffers {
		s.Changes = digests.changesSince(signer, woff, s.Status)
		s.setVerdict(Modified, "", "")
		return
	}
	s.Edition = edition
	s.leftWOFF = woff.left
	// No digest covers the DSIG or its record, so in a font that fails a check a
	// renderer may read other bytes than the ones that were signed.
	if findings := digests.font.Findings(); len(findings) > 0 {
		reason := fmt.Sprintf("the font is signed but fails the %s check (%s)", findings[0].Check, findings[0])
		s.setVerdict(Malformed, CauseFailsCheck, reason)
	}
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
