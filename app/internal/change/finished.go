package change

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"net/url"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// A signature that is already as asked is left alone, so that a second run
// finishes a batch and pays for no signature twice. Replace signs anew.

// fontSignature returns the signature that signing with options would only
// repeat, or nil. It may lack the stamp that is wanted.
func (r *run) fontSignature(font *sfnt.Font, options dsig.SignOptions) *dsig.Signature {
	verdict := dsig.Verify(font, dsig.VerifyOptions{})
	if verdict.Locked == options.Unlocked && r.Options.Mode != dsig.Add {
		return nil
	}
	return r.ownSignature(verdict, func(s dsig.Signature) bool {
		return s.Digest == cmp.Or(options.Hash, Digests[0]) && s.Edition == dsig.EditionCurrent &&
			s.Description == strings.Trim(options.Description, " ") && unescaped(s.URL) == unescaped(options.URL)
	})
}

// unescaped undoes the escapes that a signature's URL gets.
func unescaped(address string) string {
	if plain, err := url.PathUnescape(address); err == nil {
		return plain
	}
	return address
}

func (r *run) fontFinished(font *sfnt.Font, options dsig.SignOptions) bool {
	own := r.fontSignature(font, options)
	return own != nil && (r.Options.Timestamp == nil || wellStamped(own))
}

// labelSignature is fontSignature for a label. One with a note is for another
// name, or makes another statement.
func (r *run) labelSignature(l oldLabel) *dsig.Signature {
	if !l.exists() || len(l.verdict.Notes) > 0 {
		return nil
	}
	return r.ownSignature(l.verdict, func(s dsig.Signature) bool { return s.Digest == Digests[0] })
}

func (r *run) labelFinished(l oldLabel) bool {
	own := r.labelSignature(l)
	return own != nil && (!r.stampsLabels() || wellStamped(own))
}

// ownSignature returns the key's signature among those that are as asked, a
// stamped one if there is one. It must carry all the key's present certificates,
// since a renewal or a mended chain changes what customers see.
func (r *run) ownSignature(verdict *dsig.Report, asAsked func(dsig.Signature) bool) (own *dsig.Signature) {
	if r.Options.Mode == dsig.Replace || !verdict.Status.Intact() {
		return nil
	}
	ours := r.Key.Certificates
	for i, s := range verdict.Signatures {
		if s.Certificate == nil || !asAsked(s) {
			continue
		}
		lacks := func(c *x509.Certificate) bool { return !slices.ContainsFunc(s.Certificates, c.Equal) }
		same := s.Certificate.Equal(ours[0]) && !slices.ContainsFunc(ours, lacks)
		// A service that changes the key daily can't repeat yesterday's signature,
		// which its stamp keeps as good as today's.
		earlier := wellStamped(&s) && !keys.Holds(s.Certificate, ours[0].PublicKey) &&
			trust.SameSigner(ours, append([]*x509.Certificate{s.Certificate}, s.Certificates...))
		if (same || earlier) && (own == nil || wellStamped(&s)) {
			own = &verdict.Signatures[i]
		}
	}
	return own
}

// wellStamped leaves the stamp's root alone, which this computer need not trust.
func wellStamped(s *dsig.Signature) bool {
	t := s.Timestamp
	return t != nil && t.Intact && !t.Time.Before(s.Certificate.NotBefore) && !t.Time.After(s.Certificate.NotAfter)
}

// finishedCopy returns the earlier copy of a font, if it is that very font with a
// signature as asked, but perhaps for its stamp.
func (r *run) finishedCopy(j job, font *sfnt.Font, options dsig.SignOptions) *sfnt.Font {
	const roomForDSIG = 2 << 20
	if j.earlier == nil || r.Options.Mode == dsig.Replace {
		return nil
	}
	limit := int64(len(font.Unpacked())) + roomForDSIG
	data, err := source.Read(j.earlier.FS, j.earlier.Name, limit)
	if err != nil || judge.UnpackedSize(data) > limit {
		return nil
	}
	earlier, err := sfnt.Parse(data)
	if err != nil || r.fontSignature(earlier, options) == nil {
		return nil
	}
	if r.Options.Mode == dsig.Add && len(dsig.Signers(earlier)) != len(dsig.Signers(font))+1 {
		return nil
	}
	record, _ := earlier.DSIG()
	if same, err := font.WithDSIG(earlier.Data(record)); err != nil || !bytes.Equal(same.Bytes(), data) {
		return nil
	}
	return earlier
}
