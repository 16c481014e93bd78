//go:build cgo

package token

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

func taking(d time.Duration) func() ([]byte, error) {
	return func() ([]byte, error) {
		time.Sleep(d)
		return []byte("signed"), nil
	}
}

func TestOnlyASlowSignatureAsksForATouch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		notices := make(chan string, 100)
		ctx := keys.WithNotices(t.Context(), func(notice string) { notices <- notice })
		q := newQueue()
		for range 8 { // the wait for a turn does not count
			go func() { _, _ = q.do(ctx, taking(touchAfter/2)) }()
		}
		time.Sleep(time.Minute)
		if len(notices) > 0 {
			t.Fatalf("quick signatures say %q", <-notices)
		}
		signature, err := q.do(ctx, taking(2*touchAfter))
		if got := []string{<-notices, <-notices}; string(signature) != "signed" || err != nil || !slices.Equal(got, []string{"the token may be waiting for a touch", ""}) {
			t.Errorf("got %q and %v", got, err)
		}
	})
}

func TestCancelDoesNotWaitForTheToken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		q := newQueue()
		start := time.Now()
		closed := make(chan time.Duration, 2)
		_, err := q.do(ctx, taking(time.Minute))
		for range 2 {
			q.end(func() { closed <- time.Since(start) })
		}
		if !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != time.Second {
			t.Errorf("got %v after %s", err, time.Since(start))
		}
		time.Sleep(time.Hour)
		if len(closed) != 1 || <-closed != time.Minute {
			t.Error("the session must end once, and only after the signature")
		}
	})
}

func TestAFailedTokenIsNotAskedAgain(t *testing.T) {
	q := newQueue()
	refused := errors.New("refused")
	_, first := q.do(t.Context(), func() ([]byte, error) { return nil, refused })
	if signature, second := q.do(t.Context(), taking(0)); !errors.Is(first, refused) || !errors.Is(second, refused) || signature != nil {
		t.Errorf("got %v, then %q and %v", first, signature, second)
	}
}
