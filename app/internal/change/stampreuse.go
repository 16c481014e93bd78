package change

import (
	"bytes"
	"cmp"
	"context"
	"crypto"
	"crypto/x509"
	"net/url"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// What a rerun says of a signature that it did not have to make again.
const (
	alreadySigned = "nothing to do: it already has this signature"
	onlyStamped   = "time-stamped; it already had this signature"
)

// reuseSignature spares a signature that an earlier run made, in the font or in
// its copy at the destination. It returns the font that then belongs there, with
// a stamp added if only that was lacking, or nil if the font must be signed.
func (r *run) reuseSignature(ctx context.Context, font *sfnt.Font, options dsig.SignOptions, o *Outcome) (*sfnt.Font, error) {
	if r.Options.Mode == dsig.Replace {
		return nil, nil
	}
	own := r.signatureIn(font, options)
	inSource := own != nil
	if r.OutputFolder != "" && (!inSource || r.lacksStamp(own)) {
		if copied := earlierCopy(font, o.Destination); copied != nil {
			if inCopy := r.signatureIn(copied, options); inCopy != nil {
				font, own, inSource, o.Repairs = copied, inCopy, false, nil
			}
		}
	}
	var repaired string
	if len(o.Repairs) > 0 {
		repaired = "repaired"
	}
	switch {
	case own == nil:
		return nil, nil
	case r.lacksStamp(own):
		o.What = strings.TrimPrefix(repaired+" and "+onlyStamped, " and ")
		return r.stamps().AddTimestamp(ctx, font, own.Certificate)
	case repaired != "":
		o.What = repaired + "; it already had this signature"
	case inSource:
		o.Result, o.What = NothingToDo, alreadySigned
	default:
		o.Result, o.What = NothingToDo, "nothing to do: this copy already has this signature"
	}
	return font, nil
}

// signatureIn returns the signature that signing with options would only repeat.
func (r *Request) signatureIn(font *sfnt.Font, options dsig.SignOptions) *dsig.Signature {
	verdict := dsig.Verify(font, dsig.VerifyOptions{})
	if !verdict.Status.Intact() || verdict.Locked == options.Unlocked && (r.Options.Mode != dsig.Add || len(verdict.Signatures) == 1) {
		return nil
	}
	return r.ownSignature(verdict, r.Options.Timestamp != nil, func(s dsig.Signature) bool {
		return s.Digest == cmp.Or(options.Hash, crypto.SHA256) && s.Edition == dsig.EditionCurrent &&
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

// ownSignature returns the signer's signature among those that fit, a stamped one
// if there is one. It must carry all the signer's present certificates, since a
// renewal or a mended chain changes what customers see.
func (r *Request) ownSignature(verdict *dsig.Report, stampWanted bool, fits func(dsig.Signature) bool) (own *dsig.Signature) {
	ours := r.Signer.Certificates
	for i, s := range verdict.Signatures {
		if s.Certificate == nil || !fits(s) {
			continue
		}
		same := s.Certificate.Equal(ours[0]) && holdsAll(s.Certificates, ours)
		// A service that changes the key daily can't repeat yesterday's signature,
		// which its stamp keeps as good as today's.
		earlier := stampWanted && wellStamped(&s) && !keys.Holds(s.Certificate, ours[0].PublicKey) &&
			trust.SameSigner(ours, append([]*x509.Certificate{s.Certificate}, s.Certificates...))
		if (same || earlier) && (own == nil || wellStamped(&s)) {
			own = &verdict.Signatures[i]
		}
	}
	return own
}

func holdsAll(certs, wanted []*x509.Certificate) bool {
	return !slices.ContainsFunc(wanted, func(c *x509.Certificate) bool { return c == nil || !slices.ContainsFunc(certs, c.Equal) })
}

// wellStamped leaves the stamp's root alone, which this computer need not trust.
func wellStamped(s *dsig.Signature) bool {
	t := s.Timestamp
	return t != nil && t.Intact && !t.Time.Before(s.Certificate.NotBefore) && !t.Time.After(s.Certificate.NotAfter)
}

func (r *Request) lacksStamp(s *dsig.Signature) bool {
	return r.Options.Timestamp != nil && !wellStamped(s)
}

// earlierCopy returns the font at path if it differs from font in nothing but
// further signatures.
func earlierCopy(font *sfnt.Font, path string) *sfnt.Font {
	data, err := safefile.Read(path, sfnt.MaxFileSize)
	if err != nil {
		return nil
	}
	copied, err := sfnt.Parse(data)
	if err != nil || !holdsAll(dsig.Signers(copied), dsig.Signers(font)) {
		return nil
	}
	ours, err := dsig.Remove(font)
	if err != nil {
		return nil
	}
	if theirs, err := dsig.Remove(copied); err != nil || !bytes.Equal(theirs.Bytes(), ours.Bytes()) {
		return nil
	}
	return copied
}

// reuseLabel is reuseSignature for the labels that a file has, with their verdict
// on it. If it reports true, stamped is nil or else the label file with the stamp
// that it lacked.
func (r *run) reuseLabel(ctx context.Context, labels []*label.Label, verdict *dsig.Report, o *Outcome) (stamped []byte, reused bool, err error) {
	// A note says that the label is for another name, or makes another statement.
	if r.Options.Mode == dsig.Replace || !verdict.Status.Intact() || len(labels) != 1 || len(verdict.Notes) > 0 {
		return nil, false, nil
	}
	switch own := r.ownSignature(verdict, r.stampsLabels(), func(s dsig.Signature) bool { return s.Digest == crypto.SHA256 }); {
	case own == nil:
		return nil, false, nil
	case !r.stampsLabels() || wellStamped(own):
		o.Result, o.What = NothingToDo, "nothing to do: its label already has this signature"
		return nil, true, nil
	default:
		o.What = "its label was " + onlyStamped
		if err := labels[0].AddTimestamp(ctx, r.stamps(), own.Certificate); err != nil {
			return nil, true, err
		}
		return label.Format(labels...), true, nil
	}
}
