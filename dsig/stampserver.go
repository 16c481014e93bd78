package dsig

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/pace"
	"github.com/fontseal/fontseal/internal/text"
)

// MaxTimestampServers bounds a server and its fall-backs. Further ones are not asked.
const MaxTimestampServers = 8

const (
	// A request is tried three times, apart from those that the pacer repeats.
	// Only the last try waits the longer time, so that a silent server is soon left.
	stampTries       = 3
	stampTimeout     = 10 * time.Second
	lastStampTimeout = 20 * time.Second
	stampBackoff     = 500 * time.Millisecond

	// A server is given up after stampTries failures in a row, or after this many
	// if it has served the batch before.
	provenStampFailures = 5

	maxStampReply = 256 << 10 // a real one is about 5 KB

	// sectigoInterval is what Sectigo asks of scripts that sign several files.
	sectigoInterval = 15 * time.Second
)

// TimestampServer says where to get a time stamp. A reply is checked before it
// is used, and every failure wraps ErrTimestamp.
type TimestampServer struct {
	URL     string
	Kind    TimestampKind // RFC3161 if empty
	Proxy   string        // an HTTP proxy's address; the environment's if empty
	Timeout time.Duration // for each of up to three attempts; 10, 10 and 20 seconds if zero

	// Fallback, if set, is asked when this server fails or keeps a request waiting.
	Fallback *TimestampServer
}

// stampServer is a server with what a batch has learnt of it.
type stampServer struct {
	TimestampServer
	host      string
	pacer     pace.Pacer
	authority atomic.Pointer[x509.Certificate] // of its latest stamp

	mu       sync.Mutex
	failures int   // in a row; requests that fail side by side count as one
	failure  error // the latest
}

func newStampServer(server TimestampServer, notify func(string)) *stampServer {
	s := &stampServer{TimestampServer: server}
	if u, err := fetch.ParseURL(server.URL); err == nil {
		s.host = u.Host
		s.pacer.Interval = knownInterval(u.Hostname())
	}
	s.pacer.Waiting = func() {
		notify(fmt.Sprintf("Waiting for the time-stamp server %s, which limits how often it may be asked.", s.host))
	}
	return s
}

// knownInterval returns the time between requests that a server's owner asks for.
func knownInterval(host string) time.Duration {
	host = "." + strings.TrimSuffix(strings.ToLower(host), ".")
	if strings.HasSuffix(host, ".sectigo.com") || strings.HasSuffix(host, ".comodoca.com") { // its former name
		return sectigoInterval
	}
	return 0
}

func (s *stampServer) failuresInARow() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.failures
}

func (s *stampServer) free() bool { return s.failuresInARow() == 0 && s.pacer.Free() }

func (s *stampServer) alive() bool { return s.givenUp() == nil }

func (s *stampServer) givenUp() error {
	if err := s.pacer.Err(); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failures < stampTries || s.failures < provenStampFailures && s.authority.Load() != nil {
		return nil
	}
	return fmt.Errorf("%w; it failed %d times in a row, and was not asked again", s.failure, s.failures)
}

// askInTurn returns the first good stamp. Each round asks every server that has
// tries left, starting with those whose last request succeeded. It waits for a
// busy server only when there is no other to ask.
func askInTurn(ctx context.Context, servers []*stampServer, r stampRequest) (timestamp.Reply, error) {
	failures := map[*stampServer]error{}
	tries := map[*stampServer]int{}
	spent := func(s *stampServer) bool { return tries[s] == stampTries || !s.alive() }
	for round := 0; ; round++ {
		var sound, doubtful []*stampServer
		for _, s := range slices.DeleteFunc(slices.Clone(servers), spent) {
			if s.failuresInARow() == 0 {
				sound = append(sound, s)
			} else {
				doubtful = append(doubtful, s)
			}
		}
		left := append(sound, doubtful...)
		if len(left) == 0 {
			return timestamp.Reply{}, failureOf(servers, failures)
		}
		select {
		case <-ctx.Done():
			return timestamp.Reply{}, fmt.Errorf("%w: %w", ErrTimestamp, ctx.Err())
		case <-time.After(stampBackoff * time.Duration(min(round, stampTries))):
		}
		for i, s := range left {
			hurried := i < len(left)-1
			reply, err := s.ask(ctx, r, hurried, tries[s] == stampTries-1)
			switch {
			case err == nil:
				return reply, nil
			case errors.As(err, new(pace.Busy)): // it stays among those left until its pacer gives up
			case fetch.Temporary(err):
				failures[s] = err
				tries[s]++
			default:
				failures[s], tries[s] = err, stampTries
			}
		}
	}
}

// failureOf names what went wrong with each server: for this signature if it was
// asked, and otherwise earlier in the batch.
func failureOf(servers []*stampServer, failures map[*stampServer]error) error {
	all, joint := ErrTimestamp, ": "
	for _, s := range servers {
		all = fmt.Errorf("%w%s%w", all, joint, cmp.Or(s.pacer.Err(), failures[s], s.givenUp()))
		joint = "; "
	}
	return all
}

// ask sends one request, when the server's pacer allows it. If hurried, it fails
// with pace.Busy rather than wait. The last try gets the longer timeout.
func (s *stampServer) ask(ctx context.Context, r stampRequest, hurried, last bool) (reply timestamp.Reply, err error) {
	client := fetch.Client{Timeout: cmp.Or(s.Timeout, stampTimeout), MaxSize: maxStampReply, Proxy: s.Proxy}
	if last {
		client.Timeout = cmp.Or(s.Timeout, lastStampTimeout)
	}
	do := s.pacer.Do
	if hurried {
		do = s.pacer.Try
	}
	var before int
	err = do(ctx, func() (err error) {
		before = s.failuresInARow()
		if s.Kind == Authenticode {
			reply, err = timestamp.AskLegacy(ctx, client, s.URL, r.signature)
		} else {
			reply, err = timestamp.AskToken(ctx, client, s.URL, r.signature, r.hash)
		}
		return err
	})
	if ctx.Err() != nil && err != nil || errors.As(err, new(pace.Busy)) {
		return timestamp.Reply{}, err
	}
	if err == nil && !reply.Within(r.signer) {
		err = outside(reply.Time, r.signer)
		if !within(time.Now(), r.signer) { // no fault of the server's
			return timestamp.Reply{}, err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err == nil {
		s.failures = 0
		s.authority.Store(reply.Certificate)
		return reply, nil
	}
	s.failure = s.explain(err)
	// Requests that were under way together add one failure between them.
	s.failures = max(s.failures, min(s.failures, before)+1)
	return timestamp.Reply{}, s.failure
}

func outside(stamped time.Time, signer *x509.Certificate) error {
	const layout = text.Date + ", 15:04:05 MST"
	limit := "expired on " + signer.NotAfter.UTC().Format(layout)
	if stamped.Before(signer.NotBefore) {
		limit = "is not valid before " + signer.NotBefore.UTC().Format(layout)
	}
	return fmt.Errorf("the stamp is dated %s, outside the signer's certificate, which %s", stamped.Format(layout), limit)
}

// badRequestStatuses are the answers of servers that can't make sense of a request.
var badRequestStatuses = []fetch.StatusError{400, 406, 415, 500, 501}

// explain names the server, and hints at the other protocol where that may be
// why it has never given a stamp.
func (s *stampServer) explain(err error) error {
	status, _ := errors.AsType[fetch.StatusError](err)
	suspect := errors.Is(err, timestamp.ErrOtherProtocol) || errors.Is(err, timestamp.ErrUnreadable) || slices.Contains(badRequestStatuses, status)
	if s.host != "" && !errors.As(err, new(fetch.HostError)) {
		err = fetch.HostError{Host: s.host, Err: err}
	}
	switch {
	case !suspect || s.authority.Load() != nil:
		return err
	case s.Kind == Authenticode:
		return fmt.Errorf("%w (%w, RFC 3161)", err, ErrProtocol)
	}
	return fmt.Errorf("%w (%w, the older Authenticode one)", err, ErrProtocol)
}
