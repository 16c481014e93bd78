package dsig

import (
	"context"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// AddTimestamp returns the font with a time stamp on each signature that needs
// one, or ErrStamped if none does. A signer, if given, limits it to the
// signatures made with that certificate. The lock flag does not forbid it.
func (s *Stamper) AddTimestamp(ctx context.Context, font *sfnt.Font, signer *x509.Certificate) (*sfnt.Font, error) {
	t, unstamped, err := s.packetsToStamp(font, signer)
	if err != nil {
		return nil, err
	}
	changed := false
	for _, u := range unstamped {
		packet, err := s.stampPacket(ctx, u.packet, u.signer)
		if errors.Is(err, ErrStamped) {
			continue
		}
		if err != nil {
			return nil, err
		}
		t.packets[u.index] = packet
		changed = true
	}
	if !changed {
		return nil, ErrStamped
	}
	return withVerified(font, t)
}

// CheckAddTimestamp returns how many stamps [Stamper.AddTimestamp] would ask for,
// or the error that it would give. It asks no server, and takes this computer's
// clock for the server's.
//
// One thing shows only in a server's answer: a signature whose stamp is not
// trusted gets no second one from the same authority. It is counted here.
func (s *Stamper) CheckAddTimestamp(font *sfnt.Font, signer *x509.Certificate) (int, error) {
	_, unstamped, err := s.packetsToStamp(font, signer)
	if err != nil {
		return 0, err
	}
	for _, u := range unstamped {
		if err := checkStampableNow(u.signer); err != nil {
			return 0, err
		}
	}
	return len(unstamped), nil
}

// unstampedPacket is a signature that needs a time stamp.
type unstampedPacket struct {
	index  int // in the table
	packet *cms.SignedData
	signer *x509.Certificate
}

// packetsToStamp returns the font's table and those of its packets that need a
// stamp. It holds every refusal that AddTimestamp and CheckAddTimestamp share.
func (s *Stamper) packetsToStamp(font *sfnt.Font, signer *x509.Certificate) (table, []unstampedPacket, error) {
	t, report, err := intactTable(font)
	if err != nil {
		return table{}, nil, err
	}
	var unstamped []unstampedPacket
	for i, signature := range report.Signatures {
		if signer != nil && !signer.Equal(signature.Certificate) {
			continue
		}
		sd, err := cms.Parse(t.packets[i])
		if err != nil {
			return table{}, nil, err
		}
		if !s.packetRequest(sd, signature.Certificate).needed() {
			continue
		}
		if signature.endorsementCount() >= maxEndorsements {
			return table{}, nil, errNoRoom
		}
		unstamped = append(unstamped, unstampedPacket{i, sd, signature.Certificate})
	}
	if len(unstamped) == 0 {
		return table{}, nil, ErrStamped
	}
	return t, unstamped, checkRewritable(font, t)
}

func (s *Stamper) stampPacket(ctx context.Context, sd *cms.SignedData, signer *x509.Certificate) ([]byte, error) {
	reply, err := s.stamp(ctx, s.packetRequest(sd, signer))
	if err != nil {
		return nil, err
	}
	return reply.AddTo(sd), nil
}

// Token returns an RFC 3161 token over a signature that is kept outside a font,
// or ErrStamped if the tokens that it has will do. It passes over servers of the
// Authenticode kind.
func (s *Stamper) Token(ctx context.Context, signer *x509.Certificate, signature []byte, tokens [][]byte) ([]byte, error) {
	request, err := s.tokenRequest(signer, signature, tokens)
	if err != nil {
		return nil, err
	}
	reply, err := s.stamp(ctx, request)
	return reply.Raw, err
}

// CheckToken is to [Stamper.Token] what [Stamper.CheckAddTimestamp] is to
// AddTimestamp. For a signature that is yet to be made, give nil and no tokens.
func (s *Stamper) CheckToken(signer *x509.Certificate, signature []byte, tokens [][]byte) error {
	if _, err := s.tokenRequest(signer, signature, tokens); err != nil {
		return err
	}
	return checkStampableNow(signer)
}

// tokenRequest holds every refusal that Token and CheckToken share.
func (s *Stamper) tokenRequest(signer *x509.Certificate, signature []byte, tokens [][]byte) (stampRequest, error) {
	request := stampRequest{signer: signer, signature: signature, hash: crypto.SHA256, tokenOnly: true}
	for _, token := range tokens {
		request.held = append(request.held, judgeToken(token, signature, nil, VerifyOptions{Roots: s.Roots}))
	}
	switch {
	case !request.needed():
		return request, ErrStamped
	case len(tokens) >= maxEndorsements:
		return request, errNoRoom
	case len(s.serversFor(request)) == 0:
		return request, fmt.Errorf("%w: only a font can hold a stamp of the older Authenticode protocol", ErrTimestamp)
	}
	return request, nil
}

// stampRequest describes a signature for which a time stamp is wanted.
type stampRequest struct {
	signer    *x509.Certificate
	signature []byte
	hash      crypto.Hash
	held      []*Timestamp // the stamps that it has
	tokenOnly bool         // it has no place for a stamp of the Authenticode kind
}

func (s *Stamper) packetRequest(sd *cms.SignedData, signer *x509.Certificate) stampRequest {
	held, _, _ := endorsements(sd, VerifyOptions{Roots: s.Roots}) // an intact signature is within their limit
	return stampRequest{signer: signer, signature: sd.Signer.Signature, hash: sd.Signer.Hash, held: held}
}

// needed reports whether none of the stamps that the signature has will do.
func (r stampRequest) needed() bool {
	return !slices.ContainsFunc(r.held, func(held *Timestamp) bool { return held.Trusted && within(held.Time, r.signer) })
}

// repeatedBy reports whether a stamp would add nothing to those that are held: its
// authority has made one, and has not set its clock right since.
func (r stampRequest) repeatedBy(authority *x509.Certificate, at time.Time) bool {
	return slices.ContainsFunc(r.held, func(held *Timestamp) bool {
		madeOne := held.Intact && within(held.Time, r.signer) && held.Chain.Certificates[0].Equal(authority)
		clockSetRight := inFuture(held.Time) && !inFuture(at)
		return madeOne && !clockSetRight
	})
}

// checkStampableNow fails if a stamp made now would fall outside the signer's
// dates, where it vouches for nothing.
func checkStampableNow(signer *x509.Certificate) error {
	chain := trust.Chain{Certificates: []*x509.Certificate{signer}}
	if err := chain.ValidAt(time.Now()); err != nil {
		return fmt.Errorf("%w: %w, so a stamp made now would not count", ErrTimestamp, err)
	}
	return nil
}
