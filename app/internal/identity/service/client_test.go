package service

import (
	"crypto/x509"
	"net/http"
	"strings"
	"testing"

	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestATokenGoesOnlyOverHTTPSToTheNamedHost(t *testing.T) {
	world := fake.Isolate(t)
	other := world.Serve(func(http.ResponseWriter, *http.Request) { t.Error("another host was asked") })
	plain := kit.Serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a request went without TLS") })
	named := world.Serve(func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, other.URL, http.StatusFound) })
	pinned := NewClient("", nil)
	lax := NewClient("", nil)
	pinned.Host = strings.TrimPrefix(named.URL, "https://")
	lax.PlainHTTP = true
	for _, c := range []struct {
		client                Client
		address, header, want string
	}{
		{pinned, other.URL, "Authorization", "which you named"},
		{pinned, named.URL, "Authorization", "redirects"},
		{NewClient("", nil), plain, "Accept", "not an https address"},
		{lax, plain, "Authorization", "not an https address"},
		{lax, plain, "X-Amz-Security-Token", "not an https address"},
		{NewClient("", x509.NewCertPool()), other.URL, "Authorization", "can't prove who it is"},
	} {
		request := kit.Must(http.NewRequestWithContext(t.Context(), http.MethodGet, c.address, nil))
		request.Header.Set(c.header, "Bearer token-1234")
		_, err := c.client.Do(request) //nolint:bodyclose // there is none
		fake.Says(t, err, c.want)
	}
}

func TestTheChosenProxyIsUsedAndSeesNoToken(t *testing.T) {
	server := fake.Isolate(t).Serve(func(http.ResponseWriter, *http.Request) { t.Error("the proxy was bypassed") })
	seen := make(chan *http.Request, 1)
	proxy := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		seen <- r
		w.WriteHeader(http.StatusForbidden)
	})
	request := kit.Must(http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL, nil))
	request.Header.Set("Authorization", "Bearer token-1234")
	_, err := NewClient(proxy, nil).Do(request) //nolint:bodyclose // there is none
	fake.Says(t, err, "Forbidden")
	if r := <-seen; r.Method != http.MethodConnect || r.Header.Get("Authorization") != "" {
		t.Errorf("the proxy got %s with %v", r.Method, r.Header)
	}
}
