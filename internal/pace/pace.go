// Package pace spreads a batch's requests to one server so that they stay
// within its limit, which it learns from the server's refusals.
package pace

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

const (
	// A server that refuses every request for this long is given up. One that
	// has served the batch before gets long enough for a limit per minute.
	patience       = 20 * time.Second
	provenPatience = 75 * time.Second

	// maxWait is the longest Retry-After that is waited out.
	maxWait = 2 * time.Minute

	// briefWait is the longest that Try waits before it fails with Busy.
	briefWait = 3 * time.Second

	// firstPause follows a refusal while nothing is known of the limit.
	firstPause = 100 * time.Millisecond

	// After a refusal this many requests go one at a time, each sooner than the
	// last, before the batch runs freely again.
	carefulRequests = 9
)

// Busy is the error by which a request says that the server turned it away for
// now, as with HTTP's 429 and 503.
type Busy struct {
	Err   error
	After time.Duration // how long the server asks to be left alone; zero if it doesn't say
}

func (b Busy) Error() string { return b.Err.Error() }
func (b Busy) Unwrap() error { return b.Err }

// Pacer serves one server for one batch. The zero Pacer is ready, and lets
// requests run side by side until one is refused. It is safe for concurrent use.
type Pacer struct {
	// Interval is the least time between requests, where the limit is known.
	Interval time.Duration

	// Waiting, if set, is called before a request waits for its turn, from that
	// request's goroutine.
	Waiting func()

	mu      sync.Mutex
	changed chan struct{} // closed when a request ends
	next    time.Time     // no request starts earlier
	alone   bool          // a request is out that no other may join
	careful int           // how many more must go alone
	served  bool          // a request has succeeded
	gaveUp  error

	refusedSince time.Time // zero unless the latest answer was a refusal
	told         bool      // that refusal said how long to wait

	gap       time.Duration // the learnt time between requests
	recovered time.Time     // when the server last stopped refusing
	accepted  int           // requests since then
}

// Do runs request when its turn comes, and again for as long as it fails with
// Busy, unless the server asks for too long a wait or refuses for too long. Do
// then fails at once for the rest of the batch. A wait ends as soon as ctx does.
func (p *Pacer) Do(ctx context.Context, request func() error) error {
	return p.do(ctx, request, false)
}

// Try is Do for a caller with another server to turn to. Where Do would wait
// more than a few seconds, Try fails with Busy.
func (p *Pacer) Try(ctx context.Context, request func() error) error {
	return p.do(ctx, request, true)
}

// Free reports whether the server has served a request, and the next one would
// not have to wait.
func (p *Pacer) Free() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.served && p.careful == 0 && p.Interval == 0 && p.gaveUp == nil
}

// Err returns why the server was given up, or nil.
func (p *Pacer) Err() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.gaveUp
}

func (p *Pacer) do(ctx context.Context, request func() error, hurried bool) error {
	for {
		t, err := p.await(ctx, hurried)
		if err != nil {
			return err
		}
		err = request()
		refused := p.settle(t, err)
		if !refused {
			return err
		}
	}
}

// turn records a request that the pacer has let start, for settle to learn from.
type turn struct {
	start time.Time
	alone bool // no other request may start until it ends
}

// await waits until a request may start. A hurried caller gets Busy in place of a long wait.
func (p *Pacer) await(ctx context.Context, hurried bool) (turn, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for ctx.Err() == nil {
		now := time.Now()
		wait := p.next.Sub(now)
		switch {
		case p.gaveUp != nil:
			return turn{}, p.gaveUp
		case wait <= 0 && !p.alone:
			p.alone = p.careful > 0
			p.next = now.Add(p.Interval)
			return turn{now, p.alone}, nil
		case hurried && (wait > briefWait || !p.refusedSince.IsZero() && now.Sub(p.refusedSince) > briefWait):
			return turn{}, Busy{errors.New("the server is busy"), max(wait, 0)}
		}
		if p.changed == nil {
			p.changed = make(chan struct{})
		}
		changed := p.changed
		p.mu.Unlock()
		p.sleep(ctx, wait, changed)
		p.mu.Lock()
	}
	return turn{}, ctx.Err()
}

func (p *Pacer) sleep(ctx context.Context, wait time.Duration, changed <-chan struct{}) {
	var due <-chan time.Time
	if wait > 0 {
		due = time.After(wait)
		if p.Waiting != nil {
			p.Waiting()
		}
	}
	select {
	case <-ctx.Done():
	case <-changed:
	case <-due:
	}
}

// settle learns from a request's result, and reports whether it was refused.
func (p *Pacer) settle(t turn, err error) (refused bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.changed != nil {
		close(p.changed)
		p.changed = nil
	}
	if t.alone {
		p.alone = false
	}
	if err == nil {
		p.served = true
	}
	if busy, ok := errors.AsType[Busy](err); ok {
		p.slowDown(t, busy, err)
		return true
	}
	p.accepted++
	if t.alone {
		p.speedUp(t)
	}
	return false
}

// slowDown holds back the next request after a refusal, or gives the server up.
func (p *Pacer) slowDown(t turn, busy Busy, err error) {
	now := time.Now()
	if p.refusedSince.IsZero() {
		p.refusedSince = now
	}
	p.careful = carefulRequests
	p.told = busy.After > 0
	refusedFor := now.Sub(p.refusedSince)
	limit := patience
	if p.served {
		limit = provenPatience
	}
	pause := firstPause
	if p.gap > 0 {
		pause = p.gap / 8 // the learnt gap was nearly right
	}
	switch {
	case busy.After > maxWait:
		p.gaveUp = fmt.Errorf("%w, and asks to wait %s", err, busy.After.Round(time.Second))
	case t.alone && refusedFor >= limit:
		p.gaveUp = fmt.Errorf("%w, and kept refusing for %s", err, refusedFor.Round(time.Second))
	case p.told:
		p.holdUntil(now.Add(max(busy.After, firstPause)))
	default:
		p.holdUntil(now.Add(max(pause, refusedFor/2)))
	}
}

// speedUp shortens the gap after a request that went alone and was not refused.
func (p *Pacer) speedUp(t turn) {
	if !p.refusedSince.IsZero() {
		// What got through between two spells of refusals is the server's rate. A
		// server that says how long to wait leaves nothing to guess.
		p.gap = 0
		if !p.recovered.IsZero() && !p.told {
			p.gap = t.start.Sub(p.recovered) / time.Duration(p.accepted)
		}
		p.refusedSince = time.Time{}
		p.recovered = t.start
		p.accepted = 0
	}
	// The gap shrinks by 1/256, then by 1/128, and at last to nothing: slowly
	// while it may be right, quickly once it has proved too long.
	p.careful--
	p.gap -= p.gap >> p.careful
	p.holdUntil(t.start.Add(p.gap))
}

func (p *Pacer) holdUntil(t time.Time) {
	if t.After(p.next) {
		p.next = t
	}
}
