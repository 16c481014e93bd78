// Package servicetest has loopback stand-ins for the signing services, and keeps
// tests away from the real ones. The stand-ins are written from the services'
// specifications, and share no code with what they test.
package servicetest

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// World is a test's surroundings. It has none of the user's own credentials, and
// a connection to anywhere but loopback fails the test without being made.
type World struct {
	t        *testing.T
	programs string
	roots    *x509.CertPool
}

// Isolate sets up a World until the test ends.
func Isolate(t *testing.T) *World {
	w := &World{t: t, programs: t.TempDir(), roots: x509.NewCertPool()}
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		prefix, _, _ := strings.Cut(name, "_")
		if slices.Contains([]string{"AZURE", "MSAL", "AWS", "ACTIONS"}, prefix) || strings.HasSuffix(strings.ToUpper(name), "_PROXY") {
			t.Setenv(name, "")
		}
	}
	t.Setenv("AWS_CONFIG_FILE", filepath.Join(w.programs, "no-config"))
	t.Setenv("AWS_SHARED_CREDENTIALS_FILE", filepath.Join(w.programs, "no-credentials"))
	t.Setenv("PATH", w.programs+string(os.PathListSeparator)+os.Getenv("PATH"))
	w.Program("az", `echo "ERROR: Please run 'az login' to setup account." >&2; exit 1`)
	kit.Write(w.programs, "az.cmd", []byte("@exit 1"))
	w.Program("xdg-open", "exit 1")
	w.Program("open", "exit 1")

	usual := http.DefaultTransport
	t.Cleanup(func() { http.DefaultTransport = usual })
	http.DefaultTransport = &http.Transport{
		TLSClientConfig: &tls.Config{RootCAs: w.roots},
		DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
			if !strings.HasPrefix(address, "127.0.0.1:") && !strings.HasPrefix(address, "localhost:") {
				t.Errorf("a connection to %s was tried", address)
				return nil, errors.New("not loopback")
			}
			return new(net.Dialer).DialContext(ctx, network, address)
		},
	}
	return w
}

// Program puts a shell script first on the path.
func (w *World) Program(name, script string) {
	kit.Check(os.Chmod(kit.Write(w.programs, name, []byte("#!/bin/sh\n"+script+"\n")), 0o755))
}

// Server is an https stand-in, which this process trusts, as do its children on Linux.
type Server struct {
	URL string

	// Requests counts all of them, and Signatures those that were carried out.
	Requests, Signatures atomic.Int64

	mu    sync.Mutex
	fault Fault
}

// Fault answers a request in the stand-in's place, or returns false.
type Fault func(http.ResponseWriter, *http.Request) (answered bool)

// Serve runs a handler until the test ends.
func (w *World) Serve(handler http.HandlerFunc) *Server {
	s := new(Server)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		s.Requests.Add(1)
		s.mu.Lock()
		fault := s.fault
		s.mu.Unlock()
		if fault == nil || !fault(out, r) {
			handler(out, r)
		}
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0) // clients hang up in mid-handshake
	server.StartTLS()
	w.t.Cleanup(server.Close)
	s.URL = server.URL
	w.roots.AddCert(server.Certificate()) // the same for every server
	w.t.Setenv("SSL_CERT_FILE", kit.Write(w.programs, "tls.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
	return s
}

// Break gives the server a fault, or mends it with nil.
func (s *Server) Break(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// Answer is the fault of giving one answer to the first few requests whose path
// or AWS operation ends in a suffix; to all if times is negative. Azure's
// challenge comes first. Headers are pairs of name and value.
func Answer(suffix string, times int64, status int, body string, headers ...string) Fault {
	var given atomic.Int64
	return func(w http.ResponseWriter, r *http.Request) bool {
		meant := strings.HasSuffix(r.URL.Path+r.Header.Get("X-Amz-Target"), suffix) && r.Header.Get("Authorization") != ""
		if !meant || times >= 0 && given.Add(1) > times {
			return false
		}
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
		return true
	}
}

// object is a JSON object of mixed values.
type object = map[string]any

func reply(w http.ResponseWriter, status int, body object) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}
