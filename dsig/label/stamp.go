package label

import (
	"context"
	"crypto/x509"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/dsig"
)

// stampField holds an RFC 3161 token over the bytes of SigCrypto, beside which
// it stands. A signature may have several.
const stampField = "TimeStamp"

// stamped returns what a signature's time stamps are over, and their tokens. A
// DSS signature is two numbers and no bytes, so nothing can stamp it.
func (s suite) stamped(signature node) (bytes []byte, tokens [][]byte) {
	if s.key == x509.DSA {
		return nil, nil
	}
	for _, field := range signature.from(2) {
		if field.named(stampField) {
			tokens = append(tokens, field.at(1).bytes())
		}
	}
	return signature.find("SigCrypto").at(1).bytes(), tokens
}

// AddTimestamp puts a time stamp on each signature that holds and needs one, as
// [dsig.Stamper.AddTimestamp] does for a font. A signer, if given, limits it to
// the signatures made with that certificate. It fails with dsig.ErrStamped if none
// needs one, and leaves the label as it was on any error.
func (l *Label) AddTimestamp(ctx context.Context, stamper *dsig.Stamper, signer *x509.Certificate) error {
	candidates, err := l.signaturesToStamp(signer)
	if err != nil {
		return err
	}
	block, _ := l.extension(sigblockURL)
	block = slices.Clone(block)
	stamped, err := countStamps(candidates, func(c stampCandidate) error {
		token, err := stamper.Token(ctx, c.certificate, c.signature, c.tokens)
		if err == nil {
			field := list(quoted(stampField), encoded(token))
			block[c.index].items = append(slices.Clip(block[c.index].items), field)
		}
		return err
	})
	if stamped > 0 {
		l.setExtension(sigblockURL, block...)
	}
	return err
}

// CheckAddTimestamp returns how many stamps [Label.AddTimestamp] would ask for,
// or the error that it would give, as [dsig.Stamper.CheckAddTimestamp] does for a
// font. It asks no server.
func (l *Label) CheckAddTimestamp(stamper *dsig.Stamper, signer *x509.Certificate) (int, error) {
	candidates, err := l.signaturesToStamp(signer)
	if err != nil {
		return 0, err
	}
	return countStamps(candidates, func(c stampCandidate) error {
		return stamper.CheckToken(c.certificate, c.signature, c.tokens)
	})
}

// stampCandidate is a signature that a time stamp could vouch for.
type stampCandidate struct {
	index       int // in the label's signature block
	certificate *x509.Certificate
	signature   []byte
	tokens      [][]byte // those that it has
}

// signaturesToStamp returns the signatures that hold, and only the signer's if
// one is given. It fails if there is none.
func (l *Label) signaturesToStamp(signer *x509.Certificate) ([]stampCandidate, error) {
	block, _ := l.extension(sigblockURL)
	v := verifier{report: new(dsig.Report)}
	certs, err := v.certificates(attribution(block))
	if err != nil {
		return nil, err
	}
	var candidates []stampCandidate
	for i, n := range block {
		if !n.named("Signature") {
			continue
		}
		s, err := v.signature(l, n, certs)
		if err != nil || s.Status == dsig.Invalid || s.Certificate == nil {
			continue
		}
		if signer != nil && !signer.Equal(s.Certificate) {
			continue
		}
		signature, tokens := suites[n.at(1).unwrapped("").text].stamped(n)
		if signature != nil {
			candidates = append(candidates, stampCandidate{i, s.Certificate, signature, tokens})
		}
	}
	if len(candidates) == 0 {
		return nil, errors.New("the label has no signature that a time stamp could vouch for")
	}
	return candidates, nil
}

// countStamps calls stamp for each candidate, and counts those that needed one.
// It fails with dsig.ErrStamped if none did.
func countStamps(candidates []stampCandidate, stamp func(stampCandidate) error) (int, error) {
	count := 0
	for _, c := range candidates {
		err := stamp(c)
		if errors.Is(err, dsig.ErrStamped) {
			continue
		}
		if err != nil {
			return 0, err
		}
		count++
	}
	if count == 0 {
		return 0, dsig.ErrStamped
	}
	return count, nil
}
