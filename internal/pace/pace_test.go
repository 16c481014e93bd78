package pace

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

var errTooMany = errors.New("429")

// limit says whether a server accepts a request at a time since it started.
type limit func(at time.Duration) bool

// bucket allows a burst, and keeps up to size of the allowance that goes unused.
func bucket(burst, size float64, every time.Duration) limit {
	var last time.Duration
	return func(at time.Duration) bool {
		burst = max(burst, min(size, burst+float64(at-last)/float64(every)))
		last = at
		if burst < 1 {
			return false
		}
		burst--
		return true
	}
}

func window(n int, length time.Duration) limit {
	used := map[time.Duration]int{}
	return func(at time.Duration) bool {
		used[at/length]++
		return used[at/length] <= n
	}
}

// batch makes n requests from four workers, each of which takes 30 ms.
func batch(p *Pacer, n int, allows limit, after time.Duration) (took time.Duration, requests int, err error) {
	var (
		mu      sync.Mutex
		taken   atomic.Int64
		workers sync.WaitGroup
	)
	began := time.Now()
	request := func() error {
		defer time.Sleep(30 * time.Millisecond)
		mu.Lock()
		defer mu.Unlock()
		requests++
		if !allows(time.Since(began)) {
			return Busy{errTooMany, after}
		}
		return nil
	}
	for range 4 {
		workers.Go(func() {
			for taken.Add(1) <= int64(n) {
				if failure := p.Do(context.Background(), request); failure != nil {
					mu.Lock()
					err = failure
					mu.Unlock()
				}
			}
		})
	}
	workers.Wait()
	return time.Since(began), requests, err
}

func TestABatchTakesLittleMoreThanTheLimitForces(t *testing.T) {
	const s = time.Second
	for name, c := range map[string]struct {
		allows        limit
		after, forced time.Duration
		requests      int
	}{
		"no limit":                  {func(time.Duration) bool { return true }, 0, 1500 * time.Millisecond, 200},
		"20, then one a second":     {bucket(20, 20, s), 0, 180 * s, 300},
		"and nothing saved up":      {bucket(20, 1, s), 0, 180 * s, 300},
		"with Retry-After":          {bucket(20, 20, s), s, 180 * s, 400},
		"with both":                 {bucket(20, 1, s), s, 180 * s, 400},
		"ten a second":              {bucket(20, 1, s/10), 0, 18 * s, 300},
		"one in 15 seconds":         {bucket(1, 1, 15*s), 0, 199 * 15 * s, 300},
		"20 a minute":               {window(20, time.Minute), 0, 9 * time.Minute, 350},
		"one a second by the clock": {window(1, s), 0, 199 * s, 300},
		"away for 15 seconds":       {func(at time.Duration) bool { return at > 15*s }, 0, 19 * s, 230},
	} {
		synctest.Test(t, func(t *testing.T) {
			took, requests, err := batch(new(Pacer), 200, c.allows, c.after)
			if err != nil || took > c.forced*12/10 || requests > c.requests {
				t.Errorf("%s: %s and %d requests, error %v", name, took, requests, err)
			}
		})
	}
}

func TestAServerThatNeverRelentsIsGivenUpOnceForTheBatch(t *testing.T) {
	for _, c := range []struct {
		after, atLeast, atMost time.Duration
		says                   string
	}{
		{0, 15 * time.Second, 35 * time.Second, "kept refusing"},
		{time.Minute, time.Minute, 61 * time.Second, "kept refusing for 1m"},
		{time.Hour, 0, time.Second, "asks to wait 1h"},
	} {
		synctest.Test(t, func(t *testing.T) {
			p := new(Pacer)
			took, requests, err := batch(p, 200, func(time.Duration) bool { return false }, c.after)
			if !errors.Is(err, errTooMany) || !strings.Contains(err.Error(), c.says) || took < c.atLeast || took > c.atMost || requests > 25 || p.Err() == nil {
				t.Errorf("%+v: %s and %d requests, error %v", c, took, requests, err)
			}
		})
	}
}

func TestAKnownIntervalHoldsFromTheStartAndCancelEndsTheWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var notices atomic.Int64
		p := &Pacer{Interval: 15 * time.Second, Waiting: func() { notices.Add(1) }}
		if _, requests, err := batch(p, 5, bucket(1, 1, p.Interval), 0); err != nil || requests != 5 || notices.Load() < 4 || p.Free() {
			t.Errorf("%d requests and %d notices, error %v", requests, notices.Load(), err)
		}
		never := func() error { panic("asked too soon") }
		began := time.Now()
		if err := p.Try(context.Background(), never); !errors.As(err, new(Busy)) {
			t.Errorf("Try gives %v", err)
		}
		ctx, cancel := context.WithCancel(context.Background())
		time.AfterFunc(time.Second, cancel)
		if err := p.Do(ctx, never); !errors.Is(err, context.Canceled) || time.Since(began) != time.Second {
			t.Errorf("%v after %s", err, time.Since(began))
		}
	})
}

func TestOtherFailuresAreNotRepeated(t *testing.T) {
	var p Pacer
	requests := 0
	denied := errors.New("403")
	if err := p.Do(context.Background(), func() error { requests++; return denied }); !errors.Is(err, denied) || requests != 1 || p.Free() {
		t.Errorf("%v after %d requests", err, requests)
	}
	if err := p.Do(context.Background(), func() error { return nil }); err != nil || !p.Free() {
		t.Errorf("then %v", err)
	}
}
