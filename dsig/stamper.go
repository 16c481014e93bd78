package dsig

import (
	"context"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/sfnt"
)

// Stamper gets the time stamps of one batch. It keeps to each server's limit,
// turns to the fall-backs, and stops asking a server that keeps failing, so make
// a new one for each batch. It is safe for concurrent use.
type Stamper struct {
	Server TimestampServer

	// Roots decides whether a signature that has a stamp needs another. One whose
	// stamp is trusted does not. Any other gets a stamp beside the one it has,
	// unless that comes from the same authority.
	Roots *trust.Pool

	// Notice, if set, is told from any goroutine which server the batch is
	// waiting for, and "" once it runs freely again.
	Notice func(sentence string)

	anyWillDo bool // an intact stamp is enough, whoever made it

	start   sync.Once
	servers []*stampServer
	single  chan struct{} // the one place for a signature while the servers are in doubt
	waiting atomic.Bool
}

func (s *Stamper) prepare() {
	s.start.Do(func() {
		s.single = make(chan struct{}, 1)
		for next := &s.Server; next != nil && len(s.servers) < MaxTimestampServers; next = next.Fallback {
			s.servers = append(s.servers, newStampServer(*next, s.notify))
		}
	})
}

func (s *Stamper) notify(sentence string) {
	if was := s.waiting.Swap(sentence != ""); s.Notice != nil && (was || sentence != "") {
		s.Notice(sentence)
	}
}

// Admit runs work, which makes a signature and has it stamped. Signatures can
// cost money, and one that gets no stamp is thrown away. So work does not run
// once every server is given up, and runs alone while none answers freely.
// [Sign] calls Admit itself. A nil Stamper admits everything.
func (s *Stamper) Admit(ctx context.Context, work func() error) error {
	if s == nil {
		return work()
	}
	s.prepare()
	free := func() bool { return slices.ContainsFunc(s.servers, (*stampServer).free) }
	if free() {
		return work()
	}
	select {
	case s.single <- struct{}{}:
	case <-ctx.Done():
		return fmt.Errorf("%w: %w", ErrTimestamp, ctx.Err())
	}
	if err := ctx.Err(); err != nil {
		<-s.single
		return fmt.Errorf("%w: %w", ErrTimestamp, err)
	}
	if free() {
		<-s.single
		return work()
	}
	defer func() { <-s.single }()
	if !slices.ContainsFunc(s.servers, (*stampServer).alive) {
		return failureOf(s.servers, nil)
	}
	return work()
}

// AddTimestamp returns the font with a time stamp on each signature that lacks
// an intact one, or ErrStamped if none does. The lock flag does not forbid it.
func AddTimestamp(ctx context.Context, font *sfnt.Font, server TimestampServer) (*sfnt.Font, error) {
	return (&Stamper{Server: server, anyWillDo: true}).AddTimestamp(ctx, font, nil)
}

// AddTimestamp returns the font with a time stamp on each signature that needs
// one, or ErrStamped if none does. A signer, if given, limits it to the
// signatures made with that certificate.
func (s *Stamper) AddTimestamp(ctx context.Context, font *sfnt.Font, signer *x509.Certificate) (*sfnt.Font, error) {
	t, report, err := intactTable(font)
	if err != nil {
		return nil, err
	}
	changed := false
	for i, signature := range report.Signatures {
		if signer != nil && !signer.Equal(signature.Certificate) {
			continue
		}
		switch packet, err := s.stampPacket(ctx, t.packets[i], signature.Certificate); {
		case err == nil:
			t.packets[i], changed = packet, true
		case !errors.Is(err, ErrStamped):
			return nil, err
		}
	}
	if !changed {
		return nil, ErrStamped
	}
	return withVerified(font, t)
}

func (s *Stamper) stampPacket(ctx context.Context, packet []byte, signer *x509.Certificate) ([]byte, error) {
	sd, err := cms.Parse(packet)
	if err != nil {
		return nil, err
	}
	reply, err := s.stamp(ctx, stampRequest{signer: signer, signature: sd.Signer.Signature, hash: sd.Signer.Hash, held: timestamp.Intact(sd)})
	if err != nil {
		return nil, err
	}
	return reply.AddTo(sd), nil
}

// Token returns an RFC 3161 token over a signature that is kept outside a font,
// or ErrStamped if the tokens that it has will do. It passes over servers of the
// Authenticode kind.
func (s *Stamper) Token(ctx context.Context, signer *x509.Certificate, signature []byte, tokens [][]byte) ([]byte, error) {
	request := stampRequest{signer: signer, signature: signature, hash: crypto.SHA256, tokenOnly: true}
	for _, token := range tokens {
		if stamp, err := timestamp.FromToken(token, signature, nil); err == nil {
			request.held = append(request.held, stamp)
		}
	}
	reply, err := s.stamp(ctx, request)
	return reply.Raw, err
}

// stampRequest is one signature's need of a stamp.
type stampRequest struct {
	signer    *x509.Certificate
	signature []byte
	hash      crypto.Hash
	held      []timestamp.Stamp // the intact ones that it has
	tokenOnly bool
}

func (r stampRequest) stampedBy(authority *x509.Certificate) bool {
	return slices.ContainsFunc(r.held, func(held timestamp.Stamp) bool { return held.Certificate.Equal(authority) })
}

func (s *Stamper) stamp(ctx context.Context, r stampRequest) (timestamp.Reply, error) {
	r.held = slices.DeleteFunc(r.held, func(held timestamp.Stamp) bool { return !held.Within(r.signer) })
	if slices.ContainsFunc(r.held, func(held timestamp.Stamp) bool {
		return s.anyWillDo || s.Roots.Chain(held.Certificate, held.Certificates, trust.TimeStamping, held.Time).Problem == nil
	}) {
		return timestamp.Reply{}, ErrStamped
	}
	s.prepare()
	servers := slices.DeleteFunc(slices.Clone(s.servers), func(server *stampServer) bool { return r.tokenOnly && server.Kind == Authenticode })
	switch {
	case len(servers) == 0:
		return timestamp.Reply{}, fmt.Errorf("%w: only a font can hold a stamp of the older Authenticode protocol", ErrTimestamp)
	case slices.ContainsFunc(servers, func(server *stampServer) bool { return r.stampedBy(server.authority.Load()) }):
		return timestamp.Reply{}, ErrStamped
	}
	reply, err := askInTurn(ctx, servers, r)
	if err != nil || slices.ContainsFunc(servers, (*stampServer).free) {
		s.notify("")
	}
	if err == nil && r.stampedBy(reply.Certificate) {
		return timestamp.Reply{}, ErrStamped
	}
	return reply, err
}
