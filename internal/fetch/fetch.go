// Package fetch makes every HTTP request of the product, within limits on
// size, time, redirects, retries and where it may connect.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"
)

// Client says how a request is bounded.
type Client struct {
	Timeout    time.Duration // for one attempt, body included
	MaxSize    int64
	Retries    int    // after a time-out, a lost connection, a 429 or a 5xx
	PublicOnly bool   // refuse loopback, private and link-local addresses
	Proxy      string // empty for the one in HTTP_PROXY and HTTPS_PROXY
}

// Get returns the body at an address.
func (c Client) Get(ctx context.Context, address string) ([]byte, error) {
	return c.do(ctx, address, "", nil)
}

// Post sends a body and returns the answer's.
func (c Client) Post(ctx context.Context, address, contentType string, body []byte) ([]byte, error) {
	return c.do(ctx, address, contentType, body)
}

// ParseURL accepts an http or https address. It refuses one with a password,
// which would end up in a settings file, a process list or a message.
func ParseURL(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	switch {
	case err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https":
		return nil, errors.New("the address must start with http:// or https://")
	case u.User != nil:
		return nil, errors.New("the address must not hold a user name or password")
	}
	return u, nil
}

// HostError is a failure with the name of the server that was asked.
type HostError struct {
	Host string
	Err  error
}

func (e HostError) Error() string { return e.Host + ": " + e.Err.Error() }
func (e HostError) Unwrap() error { return e.Err }

// temporary is a failure that a later attempt may not have.
type temporary struct{ error }

func (t temporary) Unwrap() error { return t.error }

// Temporary reports whether a request that failed with err is worth repeating.
// Where the server asked for patience, err is a pace.Busy as well.
func Temporary(err error) bool { return errors.As(err, new(temporary)) }

// StatusError is an answer other than 200.
type StatusError int

func (code StatusError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("the server answered %d %s", int(code), statusText(int(code))))
}
