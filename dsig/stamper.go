package dsig

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/dsig/trust"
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

	start   sync.Once
	servers []*stampServer
	single  chan struct{} // lets one signature through at a time while no server answers freely
	waiting atomic.Bool

	unconfirmed atomic.Pointer[Timestamp]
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
	waiting := sentence != ""
	wasWaiting := s.waiting.Swap(waiting)
	if s.Notice != nil && (waiting || wasWaiting) {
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

// stamp asks the servers for a time stamp. It fails with ErrStamped if the
// answer would come, or came, from an authority that has stamped the signature.
func (s *Stamper) stamp(ctx context.Context, r stampRequest) (timestamp.Reply, error) {
	servers := s.serversFor(r)
	stampedBefore := func(server *stampServer) bool {
		return r.repeatedBy(server.authority.Load(), time.Now())
	}
	if slices.ContainsFunc(servers, stampedBefore) {
		return timestamp.Reply{}, ErrStamped
	}
	reply, err := askInTurn(ctx, servers, r)
	if err != nil || slices.ContainsFunc(servers, (*stampServer).free) {
		s.notify("")
	}
	if err != nil {
		return timestamp.Reply{}, err
	}
	if s.Roots != nil {
		verdict := judgeStamp("", reply.Stamp, nil, VerifyOptions{Roots: s.Roots})
		if !verdict.Trusted {
			s.unconfirmed.CompareAndSwap(nil, verdict)
		}
	}
	if r.repeatedBy(reply.Certificate, reply.Time) {
		return timestamp.Reply{}, ErrStamped
	}
	return reply, nil
}

// Unconfirmed returns why Roots does not confirm a stamp that a server gave this
// Stamper, for the first such stamp. It is nil if there was none, or Roots is nil.
func (s *Stamper) Unconfirmed() error {
	if verdict := s.unconfirmed.Load(); verdict != nil {
		return errors.New(verdict.Reason)
	}
	return nil
}

// serversFor returns the servers that speak a protocol which the request can use.
func (s *Stamper) serversFor(r stampRequest) []*stampServer {
	s.prepare()
	unusable := func(server *stampServer) bool { return r.tokenOnly && server.Kind == Authenticode }
	return slices.DeleteFunc(slices.Clone(s.servers), unusable)
}
