//go:build !js

package fetch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/fontseal/fontseal/internal/pace"
)

const (
	maxRedirects = 3

	// maxWait is the longest Retry-After that is waited out. A server that asks
	// for more gets no further request.
	maxWait = 30 * time.Second

	firstBackoff = 250 * time.Millisecond
)

func statusText(code int) string { return http.StatusText(code) }

// do makes a POST if there is a content type, and otherwise a GET.
func (c Client) do(ctx context.Context, address, contentType string, body []byte) ([]byte, error) {
	u, err := ParseURL(address)
	if err != nil {
		return nil, err
	}
	for attempt := 0; ; attempt++ {
		answer, err := c.attempt(ctx, address, contentType, body)
		if err == nil {
			return answer, nil
		}
		if !Temporary(err) || attempt >= c.Retries {
			return nil, HostError{u.Host, err}
		}
		busy, _ := errors.AsType[pace.Busy](err)
		if busy.After > maxWait {
			return nil, HostError{u.Host, fmt.Errorf("%w, and asks to wait %s", err, busy.After.Round(time.Second))}
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(max(busy.After, firstBackoff<<attempt)):
		}
	}
}

func (c Client) attempt(ctx context.Context, address, contentType string, body []byte) ([]byte, error) {
	method := http.MethodGet
	if contentType != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "FontSeal")
	if contentType != "" {
		request.Header.Set("Content-Type", contentType)
	}
	client := http.Client{Transport: transport{c}, Timeout: c.Timeout, CheckRedirect: redirect}
	response, err := client.Do(request)
	if err != nil {
		return nil, c.Explain(err)
	}
	defer func() { _ = response.Body.Close() }()
	switch code := response.StatusCode; {
	case code == http.StatusTooManyRequests || code == http.StatusServiceUnavailable:
		return nil, temporary{pace.Busy{Err: StatusError(code), After: RetryAfter(response.Header.Get("Retry-After"))}}
	case code >= http.StatusInternalServerError:
		return nil, temporary{StatusError(code)}
	case code != http.StatusOK:
		return nil, StatusError(code)
	}
	answer, err := io.ReadAll(io.LimitReader(response.Body, c.MaxSize+1))
	switch {
	case err != nil:
		return nil, c.Explain(err)
	case int64(len(answer)) > c.MaxSize:
		return nil, fmt.Errorf("the answer is larger than the limit of %d KB", c.MaxSize>>10)
	}
	return answer, nil
}

// Explain puts a failure of the network in plain words.
func (c Client) Explain(err error) error {
	var (
		netErr  net.Error
		dnsErr  *net.DNSError
		opErr   *net.OpError
		wrapper *url.Error
	)
	switch {
	case errors.Is(err, errPrivate):
		return errPrivate
	case errors.As(err, &dnsErr):
		return errors.New("the name can't be found; check the address and the connection")
	case errors.As(err, &netErr) && netErr.Timeout():
		return temporary{fmt.Errorf("no answer within %s", c.Timeout)}
	case errors.As(err, &opErr):
		return temporary{fmt.Errorf("the connection failed (%w)", opErr.Err)}
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return temporary{errors.New("the server closed the connection")}
	case errors.As(err, &wrapper):
		return wrapper.Err
	}
	return err
}

// redirect judges a redirect, and repeats the first request there. Left alone,
// package http would turn a POST into a GET, which no time-stamp server answers.
func redirect(next *http.Request, via []*http.Request) error {
	switch {
	case len(via) > maxRedirects:
		return fmt.Errorf("more than %d redirects", maxRedirects)
	case via[len(via)-1].URL.Scheme == "https" && next.URL.Scheme != "https":
		return errors.New("a redirect leads from https to an unprotected address")
	}
	_, err := ParseURL(next.URL.String())
	if first := via[0]; err == nil && first.Method == http.MethodPost {
		next.Method = first.Method
		next.ContentLength = first.ContentLength
		next.GetBody = first.GetBody
		next.Header.Set("Content-Type", first.Header.Get("Content-Type"))
		next.Body, err = first.GetBody()
	}
	return err
}

// RetryAfter reads the header of that name, and gives zero for an unreadable one.
func RetryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if when, err := http.ParseTime(header); err == nil {
		return max(time.Until(when), 0)
	}
	return 0
}
