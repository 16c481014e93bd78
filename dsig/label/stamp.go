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
	block, _ := l.extension(sigblockURL)
	block = slices.Clone(block)
	v := verifier{report: new(dsig.Report)}
	certs, err := v.certificates(list(block...).find("AttribInfo").from(1))
	if err != nil {
		return err
	}
	result := errors.New("the label has no signature that a time stamp could vouch for")
	for i, n := range block {
		if !n.named("Signature") {
			continue
		}
		s, err := v.signature(l, n, certs)
		bytes, tokens := suites[n.at(1).unwrapped("").text].stamped(n)
		if err != nil || s.Status == dsig.Invalid || s.Certificate == nil || bytes == nil || signer != nil && !signer.Equal(s.Certificate) {
			continue
		}
		switch token, err := stamper.Token(ctx, s.Certificate, bytes, tokens); {
		case err == nil:
			block[i].items, result = append(slices.Clip(n.items), list(quoted(stampField), encoded(token))), nil
			if s, _ := v.signature(l, block[i], certs); s.Status == dsig.Malformed {
				return errors.New("the label would not verify: " + s.Reason)
			}
		case !errors.Is(err, dsig.ErrStamped):
			return err
		case result != nil:
			result = err
		}
	}
	if result == nil {
		l.setExtension(sigblockURL, block...)
	}
	return result
}
