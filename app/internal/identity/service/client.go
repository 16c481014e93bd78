package service

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/fontseal/fontseal/internal/fetch"
)

const (
	// requestTimeout bounds one request, its answer included.
	requestTimeout = 30 * time.Second

	// maxAnswer is far above the largest, a chain of four certificates in 17 KB.
	maxAnswer = 1 << 20

	// shortestToken keeps a made-up token of a few letters from being struck out
	// of an answer wherever those occur.
	shortestToken = 8
)

// Client is the HTTP client that the vendors' libraries are given. It follows no
// redirect, bounds each answer, and keeps connections open for the next font.
type Client struct {
	// Host, if set, is the only one that it will contact.
	Host string

	// PlainHTTP allows a request without TLS if it carries no token.
	PlainHTTP bool

	limits fetch.Client
	client *http.Client
}

// NewClient returns a client for https. proxy is empty for the environment's,
// and roots is nil for the system's.
func NewClient(proxy string, roots *x509.CertPool) Client {
	limits := fetch.Client{Timeout: requestTimeout, Proxy: proxy}
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.Proxy = limits.ProxyFor
	transport.MaxIdleConnsPerHost = 16
	if roots != nil {
		transport.TLSClientConfig = &tls.Config{RootCAs: roots}
	}
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return Client{limits: limits, client: &http.Client{Transport: transport, Timeout: requestTimeout, CheckRedirect: stay}}
}

// Close ends the open connections.
func (c Client) Close() { c.client.CloseIdleConnections() }

// Do makes one request. Its error is a Problem.
func (c Client) Do(request *http.Request) (*http.Response, error) {
	host := request.URL.Host
	token := tokenIn(request)
	switch {
	case c.Host != "" && !strings.EqualFold(host, c.Host):
		return nil, Problemf("the request would go to %s, and not to %s, which you named", host, c.Host)
	case request.URL.Scheme != "https" && (!c.PlainHTTP || token != ""):
		return nil, Problemf("%s is not an https address, and a token goes over nothing else", host)
	}
	response, err := c.client.Do(request)
	if err != nil {
		return nil, c.explain(host, err)
	}
	answer, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer+1))
	_ = response.Body.Close()
	switch {
	case err != nil:
		return nil, c.explain(host, err)
	case len(answer) > maxAnswer:
		return nil, Problemf("%s: the answer is larger than the limit of %d KB", host, maxAnswer>>10)
	case response.StatusCode/100 == 3:
		return nil, Problemf("%s redirects to another address, where your token may not follow; check the address", host)
	case len(token) >= shortestToken: // an error's text may quote the request
		answer = bytes.ReplaceAll(answer, []byte(token), []byte("[token]"))
	}
	response.Body = io.NopCloser(bytes.NewReader(answer))
	response.ContentLength = int64(len(answer))
	return response, nil
}

func (c Client) explain(host string, err error) error {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return Problemf("%s can't prove who it is, so nothing was sent; check the address, the clock and any proxy", host)
	}
	return Problemf("%s: %w", host, c.limits.Explain(err))
}

// tokenIn returns Azure's or AWS's token from a request's headers.
func tokenIn(request *http.Request) string {
	if token, ok := strings.CutPrefix(request.Header.Get("Authorization"), "Bearer "); ok {
		return token
	}
	return request.Header.Get("X-Amz-Security-Token")
}
