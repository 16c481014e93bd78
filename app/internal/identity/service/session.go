// Package service is what the signing services have in common: a guarded
// connection, patience with throttling, and failures in the user's words. Each
// service is a package below it.
package service

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/fetch"
	"github.com/fontseal/fontseal/internal/pace"
)

const (
	// maxAttempts bounds the tries after a fault. Throttling is the pacer's.
	maxAttempts  = 3
	firstBackoff = 250 * time.Millisecond

	// maxQuoted is how much of a service's own message is shown.
	maxQuoted = 300
)

// Problem is an error in the user's words. Whatever a vendor's library wraps it
// in is dropped.
type Problem struct{ Err error }

func (p Problem) Error() string { return p.Err.Error() }
func (p Problem) Unwrap() error { return p.Err }

// Problemf returns a Problem.
func Problemf(format string, args ...any) error { return Problem{fmt.Errorf(format, args...)} }

// Refusal is a service's own account of why it did not do as asked.
type Refusal struct {
	Status        int
	Code, Message string
	Throttled     bool          // whatever the status says
	RetryAfter    time.Duration // zero if it doesn't say
}

func (r Refusal) Error() string {
	var parts []string
	if r.Status != 0 {
		parts = append(parts, fmt.Sprint(r.Status))
	}
	for _, part := range []string{r.Code, r.Message} {
		if part = Quote(part); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ": ")
}

// Mentions reports whether the code or the message holds a lower-case word.
func (r Refusal) Mentions(word string) bool {
	return strings.Contains(strings.ToLower(r.Code+" "+r.Message), word)
}

// busy reports whether waiting may help. A quota that is used up stays so.
func (r Refusal) busy() bool {
	return r.Throttled || (r.Status == http.StatusTooManyRequests || r.Status == http.StatusServiceUnavailable) && (r.RetryAfter > 0 || !r.Mentions("quota"))
}

// Quote returns the first line of another program's message, cut short.
func Quote(message string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(message), "\n")
	if runes := []rune(line); len(runes) > maxQuoted {
		return string(runes[:maxQuoted]) + "…"
	}
	return strings.TrimRight(line, ". \r")
}

// Session paces the requests for one key, and words their failures.
type Session struct {
	name   string
	advise func(Refusal) string
	pacer  atomic.Pointer[pace.Pacer]
}

// NewSession returns a session with the named service. advise says what a
// refusal means and what to do about it, or "" if it can't tell.
func NewSession(name string, advise func(Refusal) string) *Session {
	s := &Session{name: name, advise: advise}
	s.pacer.Store(new(pace.Pacer))
	return s
}

// Ask makes a request that costs nothing. The request's error is a Refusal or a
// Problem; any other stands for an answer that can't be read.
func (s *Session) Ask(ctx context.Context, request func() error) error {
	return s.call(ctx, request, func(err error) bool { return serverFault(err) != 0 || fetch.Temporary(err) })
}

// Spend is Ask for a request that is paid for. It is never repeated after a
// silence, even one that a gateway reports, since the service may have carried it out.
func (s *Session) Spend(ctx context.Context, request func() error) error {
	return s.call(ctx, request, func(err error) bool {
		status := serverFault(err)
		return status != 0 && status != http.StatusGatewayTimeout
	})
}

// serverFault returns the status by which a service blames itself, or 0.
func serverFault(err error) int {
	if refusal, _ := errors.AsType[Refusal](err); refusal.Status >= http.StatusInternalServerError && !refusal.busy() {
		return refusal.Status
	}
	return 0
}

func (s *Session) call(ctx context.Context, request func() error, repeatable func(error) bool) error {
	for attempt := 1; ; attempt++ {
		err := s.paced(ctx, request)
		if err == nil {
			return nil
		}
		if attempt == maxAttempts || !repeatable(err) || Sleep(ctx, firstBackoff*time.Duration(attempt)) != nil {
			s.pacer.Store(new(pace.Pacer)) // this batch is over, and the next starts afresh
			return s.Explain(ctx, err)
		}
	}
}

func (s *Session) paced(ctx context.Context, request func() error) error {
	var waited bool
	err := s.pacer.Load().Do(ctx, func() error {
		err := request()
		if refusal, ok := errors.AsType[Refusal](err); ok && refusal.busy() {
			waited = true
			keys.Notify(ctx, "waiting for "+s.name+", which asks to slow down")
			return pace.Busy{Err: err, After: refusal.RetryAfter}
		}
		return err
	})
	if waited {
		keys.Notify(ctx, "")
	}
	return err
}

// Explain words a request's failure, and says what to do about it.
func (s *Session) Explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if problem, ok := errors.AsType[Problem](err); ok {
		return problem
	}
	refusal, ok := errors.AsType[Refusal](err)
	if !ok {
		return fmt.Errorf("the answer of %s can't be read; check the address, and any proxy in between", s.name)
	}
	advice := s.advise(refusal)
	switch {
	case refusal.busy():
		return fmt.Errorf("%s is busy, or you are over your quota of requests; sign the rest later (%w)", s.name, err)
	case refusal.Mentions("quota") || refusal.Status == http.StatusPaymentRequired:
		advice = "your quota at " + s.name + " is used up; raise it, or wait until it is renewed"
	case advice != "":
	case refusal.Status >= http.StatusInternalServerError:
		advice = s.name + " has a fault of its own; try again later"
	default:
		advice = s.name + " refused the request; check the key's address"
	}
	return fmt.Errorf("%s (%w)", advice, refusal)
}

// Sleep waits, unless ctx ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
