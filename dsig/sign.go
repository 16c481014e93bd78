package dsig

import (
	"cmp"
	"context"
	"crypto"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/sfnt"
)

// Refusals that a caller can act on. Test for them with errors.Is.
var (
	ErrSigned    = errors.New("it is already signed")
	ErrNotSigned = errors.New("the font is not signed")
	ErrLocked    = errors.New("the signer set the lock flag, which forbids further signatures")
	ErrStamped   = errors.New("the signature already has a time stamp")
	ErrTimestamp = errors.New("no time stamp could be had")

	// ErrProtocol comes with ErrTimestamp where the server's answer suggests that
	// it speaks the other kind of protocol.
	ErrProtocol = errors.New("it may speak only the other protocol")
)

// Mode says what Sign does about signatures that the font already has.
type Mode int

// The modes. All sign an unsigned or placeholder font alike.
const (
	Refuse  Mode = iota // fail with ErrSigned
	Replace             // discard them
	Add                 // keep them, which the lock flag must allow
)

// SignOptions adjusts a signature. The zero value gives what real fonts have:
// SHA-256, with the lock flag set.
type SignOptions struct {
	Mode Mode
	Hash crypto.Hash // SHA-256, SHA-384 or SHA-512

	// Unlocked leaves the lock flag clear, so that others may sign too. Adding a
	// signature keeps the flags, since the earlier signatures cover them.
	Unlocked bool

	Description string
	URL         string

	// Stamper gets the time stamp, unless it is nil. The fonts of a batch share one.
	Stamper *Stamper
}

// Check returns the error with which [Sign] would refuse the options, whatever
// the font: an unsupported hash, or too long a description or URL.
func (o SignOptions) Check() error {
	if max(utf8.RuneCountInString(o.Description), utf8.RuneCountInString(o.URL)) > maxDetailLength {
		return fmt.Errorf("a description or URL may have at most %d characters", maxDetailLength)
	}
	return cms.CheckSigningHash(o.hash())
}

func (o SignOptions) hash() crypto.Hash { return cmp.Or(o.Hash, crypto.SHA256) }

// Sign returns the font with a new signature, which it has verified. Of its
// tables, only the DSIG and checksumAdjustment differ. A font that fails a check
// is refused with sfnt.ErrNeedsRepair. ctx bounds the request for a time stamp.
//
// The signature remembers each table's hash, from which [Verify] can later tell
// what was changed; see [Changes]. In a WOFF it covers the metadata and the
// private block too.
func Sign(ctx context.Context, font *sfnt.Font, signer Signer, options SignOptions) (*sfnt.Font, error) {
	if err := signer.Check(); err != nil {
		return nil, err
	}
	t, err := tableToSign(font, options)
	if err != nil {
		return nil, err
	}
	draft, err := draftWith(font, t)
	if err != nil {
		return nil, err
	}
	digests := &digester{font: draft, flags: t.flags}
	digest, err := digests.digest(options.hash(), EditionCurrent)
	if err != nil {
		return nil, err
	}
	message := newMessage(options.hash(), digest, options.Description, options.URL)
	if draft.Format() == sfnt.WOFF {
		message.Attributes = append(message.Attributes, cms.EncodeAttribute(oidWOFFRecord, recordWOFF(draft).encode()))
	}
	rememberTables(&message, draft, t)
	packet, err := signAndStamp(ctx, signer, message, options.Stamper)
	if err != nil {
		return nil, err
	}
	t.packets = append(t.packets, packet)
	return withVerified(draft, t)
}

// CheckSign returns the error with which [Sign] would refuse the font or the
// options. It needs no key and asks no server. [CheckCertificates] does the same
// for the signer.
func CheckSign(font *sfnt.Font, options SignOptions) error {
	_, err := tableToSign(font, options)
	return err
}

// draftWith returns a font that has the digest of the signed one.
func draftWith(font *sfnt.Font, t table) (*sfnt.Font, error) {
	// Padding would break the signatures that are kept.
	if len(t.packets) > 0 {
		return font.WithDSIG(t.encode())
	}
	padded, err := font.Padded()
	if err != nil {
		return nil, err
	}
	return padded.WithDSIG(t.encode())
}

func signAndStamp(ctx context.Context, signer Signer, message cms.Message, stamper *Stamper) (packet []byte, err error) {
	err = stamper.Admit(ctx, func() error {
		packet, err = cms.Sign(signer.Key, signer.Certificates, message)
		if err != nil || stamper == nil {
			return err
		}
		sd, err := cms.Parse(packet)
		if err != nil {
			return err
		}
		packet, err = stamper.stampPacket(ctx, sd, signer.Certificates[0])
		return err
	})
	return packet, err
}

// tableToSign returns the table that the new signature joins. It holds every
// refusal that Sign and CheckSign share.
func tableToSign(font *sfnt.Font, options SignOptions) (table, error) {
	if err := options.Check(); err != nil {
		return table{}, err
	}
	if err := checkSound(font); err != nil {
		return table{}, err
	}
	if options.Mode == Add {
		t, err := tableToJoin(font)
		if !errors.Is(err, ErrNotSigned) {
			return t, err
		}
	}
	if options.Mode != Replace && len(SignerChains(font)) > 0 {
		return table{}, ErrSigned
	}
	if err := font.CheckWithDSIG(); err != nil {
		return table{}, err
	}
	if options.Unlocked {
		return table{}, nil
	}
	return table{flags: lockFlag}, nil
}

// tableToJoin returns the font's table, if it takes one more signature.
func tableToJoin(font *sfnt.Font) (table, error) {
	t, _, err := intactTable(font)
	switch {
	case err != nil:
		return table{}, err
	case t.locked():
		return table{}, ErrLocked
	case len(t.packets) >= maxSignatures:
		return table{}, fmt.Errorf("the font already has the limit of %d signatures", maxSignatures)
	}
	return t, checkRewritable(font, t)
}

func checkSound(font *sfnt.Font) error {
	if err := font.Damage(); err != nil {
		return err
	}
	if findings := font.Findings(); len(findings) > 0 {
		return fmt.Errorf("%w (%s)", sfnt.ErrNeedsRepair, findings[0])
	}
	return nil
}

// intactTable returns the table of a font whose signatures all hold, for adding
// to them.
func intactTable(font *sfnt.Font) (table, *Report, error) {
	report := Verify(font, VerifyOptions{})
	if report.Status == Unsigned || report.Status == Placeholder {
		return table{}, nil, ErrNotSigned
	}
	if !report.Status.Intact() {
		return table{}, nil, fmt.Errorf("the font's signature is %s, so nothing can be added to it", report.Status)
	}
	t, err := readTable(font)
	return t, report, err
}

// checkRewritable returns an error unless the signatures in t would still hold
// once the font is written with a longer table. A collection's don't if its
// header is version 1 or its members have DSIG tables, since writing mends both.
func checkRewritable(font *sfnt.Font, t table) error {
	if font.Format() != sfnt.Collection {
		return font.CheckWithDSIG()
	}
	_, err := withVerified(font, t)
	return err
}

// withVerified returns the font with t as its DSIG, provided that every
// signature then holds. A faulty token or a limit that was passed ends here.
func withVerified(font *sfnt.Font, t table) (*sfnt.Font, error) {
	signed, err := font.WithDSIG(t.encode())
	if err != nil {
		return nil, err
	}
	if report := Verify(signed, VerifyOptions{}); !report.Status.Intact() {
		return nil, fmt.Errorf("the result would not verify: %s", cmp.Or(report.Reason, string(report.Status)))
	}
	return signed, nil
}

// Remove returns the font without any DSIG, signature or placeholder.
func Remove(font *sfnt.Font) (*sfnt.Font, error) { return font.WithDSIG(nil) }

// AddPlaceholder returns the font with an empty DSIG in place of any that it
// has. Older versions of Microsoft Office look for the table before they use a
// TrueType font's OpenType features. It proves nothing.
func AddPlaceholder(font *sfnt.Font) (*sfnt.Font, error) { return font.WithDSIG(table{}.encode()) }
