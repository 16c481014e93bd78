//go:build cgo

package token

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// touchAfter is longer than a token takes to sign by itself.
const touchAfter = time.Second

// queue lets one signature at a time reach a token's session. After a failure it
// lets none through, so that a refused PIN is never sent again.
type queue struct {
	turn    chan struct{} // a lock that a context can stop waiting for: send to take it
	failure error
}

func newQueue() *queue { return &queue{turn: make(chan struct{}, 1)} }

// do returns as soon as ctx ends. A driver can't be interrupted, so sign may go
// on, and keeps its turn until it is done.
func (q *queue) do(ctx context.Context, sign func() ([]byte, error)) ([]byte, error) {
	select {
	case q.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	var signature []byte
	done := make(chan error, 1)
	go func() {
		defer func() { <-q.turn }()
		if q.failure == nil && ctx.Err() == nil {
			slow := time.AfterFunc(touchAfter, func() { keys.Notify(ctx, "the token may be waiting for a touch") })
			signature, q.failure = sign()
			if !slow.Stop() {
				keys.Notify(ctx, "")
			}
		}
		done <- cmp.Or(q.failure, ctx.Err())
	}()
	select {
	case err := <-done:
		return signature, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// end calls last once: now, or in the background after the signature that is under way.
func (q *queue) end(last func()) {
	finish := func() {
		if !errors.Is(q.failure, errClosed) {
			q.failure = errClosed
			last()
		}
		<-q.turn
	}
	select {
	case q.turn <- struct{}{}:
		finish()
	default:
		go func() {
			q.turn <- struct{}{}
			finish()
		}()
	}
}

var errClosed = errors.New("the session with the token has ended")
