//go:build !js

package fetch

import (
	"context"
	"io"
	"net/http"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var client = Client{Timeout: 10 * time.Second, MaxSize: 1 << 10, Retries: 2}

func TestRetriesAreBoundedAndHonourRetryAfter(t *testing.T) {
	for _, c := range []struct {
		status     int
		retryAfter string
		requests   int32
		atLeast    time.Duration
		says       string
	}{
		{503, "1", 3, 2 * time.Second, "503"},
		{429, "3600", 1, 0, "asks to wait 1h"},
		{429, time.Now().Add(time.Hour).UTC().Format(http.TimeFormat), 1, 0, "asks to wait"},
		{404, "", 1, 0, "404"},
		{302, "", 1 + maxRedirects, 0, "redirects"},
	} {
		var requests atomic.Int32
		address := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.Header().Set("Retry-After", c.retryAfter)
			w.Header().Set("Location", "/again")
			w.WriteHeader(c.status)
		})
		start := time.Now()
		_, err := client.Get(context.Background(), address)
		if err == nil || !strings.Contains(err.Error(), c.says) || requests.Load() != c.requests || time.Since(start) < c.atLeast {
			t.Errorf("%+v: %v after %d requests and %s", c, err, requests.Load(), time.Since(start))
		}
	}
}

func TestAPostIsRepeatedAfterEveryKindOfRedirect(t *testing.T) {
	echo := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, r.Method+" "+r.Header.Get("Content-Type")+" "+string(kit.Must(io.ReadAll(r.Body))))
	})
	moved := func(to string, status int) string {
		return kit.Serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, to, status) })
	}
	for _, status := range []int{301, 302, 303, 307, 308} {
		answer, err := client.Post(context.Background(), moved(moved(echo, status), 302), "text/plain", []byte("body"))
		if string(answer) != "POST text/plain body" {
			t.Errorf("%d gives %q, %v", status, answer, err)
		}
	}
}

func TestATimeOutIsRetried(t *testing.T) {
	var requests atomic.Int32
	address := kit.Serve(t, func(_ http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 1 {
			<-r.Context().Done()
		}
	})
	if _, err := (Client{Timeout: time.Second, Retries: 2}).Get(context.Background(), address); err != nil {
		t.Error(err)
	}
}

func TestOnlyHTTPAddressesWithoutPasswordsAreUsed(t *testing.T) {
	elsewhere := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "file:///nowhere", http.StatusFound) })
	for _, address := range []string{"file:///nowhere", "ldap://127.0.0.1/", "127.0.0.1", strings.Replace(elsewhere, "//", "//me:secret@", 1), elsewhere} {
		if _, err := client.Get(context.Background(), address); err == nil || !strings.Contains(err.Error(), "the address must") || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s gives %v", address, err)
		}
	}
}

func TestPublicOnlyKeepsOffThisComputerWithOrWithoutAProxy(t *testing.T) {
	address := kit.Serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the server was reached") })
	for _, proxy := range []string{"", address} {
		guarded := Client{Timeout: client.Timeout, PublicOnly: true, Proxy: proxy}
		for _, target := range []string{address, strings.Replace(address, "127.0.0.1", "localhost", 1)} {
			if _, err := guarded.Get(context.Background(), target); err == nil || !strings.Contains(err.Error(), "private") {
				t.Errorf("%s gives %v", target, err)
			}
		}
	}
}

// These addresses are only classified, never contacted.
func TestWhichAddressesArePublic(t *testing.T) {
	for _, address := range strings.Fields("10.0.0.1 172.16.0.1 192.168.0.1 169.254.0.1 100.64.0.1 0.0.0.0 127.0.0.2 224.0.0.1 ::1 fe80::1%eth0 fd00::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::") {
		if public(netip.MustParseAddr(address)) {
			t.Errorf("%s counts as public", address)
		}
	}
	for _, address := range strings.Fields("203.0.113.1 2001:db8::1 64:ff9b::cb00:7101") {
		if !public(netip.MustParseAddr(address)) {
			t.Errorf("%s counts as private", address)
		}
	}
}
