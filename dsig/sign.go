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

	Timestamp *TimestampServer // nil for none

	// Stamper takes the place of Timestamp for a batch, whose fonts share it.
	Stamper *Stamper
}

// Sign returns the font with a new signature, which it has verified. Only the
// DSIG and checksumAdjustment differ. A font that fails a check is refused with
// sfnt.ErrNeedsRepair. ctx bounds the request for a time stamp.
func Sign(ctx context.Context, font *sfnt.Font, signer Signer, options SignOptions) (*sfnt.Font, error) {
	hash := cmp.Or(options.Hash, crypto.SHA256)
	if err := cmp.Or(signer.Check(), cms.CheckSigningHash(hash), checkSound(font)); err != nil {
		return nil, err
	}
	if max(utf8.RuneCountInString(options.Description), utf8.RuneCountInString(options.URL)) > maxDetailLength {
		return nil, fmt.Errorf("a description or URL may have at most %d characters", maxDetailLength)
	}
	t, err := tableToSign(font, options)
	if err != nil {
		return nil, err
	}
	// Whatever its DSIG holds, the draft has the digest of the signed font.
	draft, err := font.WithDSIG(t.encode())
	if err != nil {
		return nil, err
	}
	digest, err := (&digester{font: draft, flags: t.flags}).digest(hash, EditionCurrent)
	if err != nil {
		return nil, err
	}
	stamper := options.Stamper
	if stamper == nil && options.Timestamp != nil {
		stamper = &Stamper{Server: *options.Timestamp}
	}
	var packet []byte
	if err := stamper.Admit(ctx, func() (err error) {
		packet, err = cms.Sign(signer.Key, signer.Certificates, newMessage(hash, digest, options.Description, options.URL))
		if err == nil && stamper != nil {
			packet, err = stamper.stampPacket(ctx, packet, signer.Certificates[0])
		}
		return err
	}); err != nil {
		return nil, err
	}
	t.packets = append(t.packets, packet)
	return withVerified(draft, t)
}

// tableToSign returns the table that the new signature joins.
func tableToSign(font *sfnt.Font, options SignOptions) (table, error) {
	if options.Mode == Add {
		t, _, err := intactTable(font)
		if err == nil && t.locked() {
			err = ErrLocked
		}
		if !errors.Is(err, ErrNotSigned) {
			return t, err
		}
	}
	if options.Mode != Replace && len(Signers(font)) > 0 {
		return table{}, ErrSigned
	}
	if options.Unlocked {
		return table{}, nil
	}
	return table{flags: lockFlag}, nil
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
	switch report := Verify(font, VerifyOptions{}); {
	case report.Status == Unsigned || report.Status == Placeholder:
		return table{}, nil, ErrNotSigned
	case !report.Status.Intact():
		return table{}, nil, fmt.Errorf("the font's signature is %s, so nothing can be added to it", report.Status)
	default:
		t, err := readTable(font)
		return t, report, err
	}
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
