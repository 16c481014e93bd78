package dsig

import (
	"context"
	"crypto"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// paidKey counts its signatures.
type paidKey struct {
	crypto.Signer
	spent atomic.Int32
}

func (k *paidKey) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	k.spent.Add(1)
	return k.Signer.Sign(random, digest, options)
}

// signAll signs n fonts side by side, and counts the signatures and the failures.
func signAll(ctx context.Context, s *Stamper, n int) (spent, failed int32) {
	var (
		failures atomic.Int32
		workers  sync.WaitGroup
	)
	key := &paidKey{Signer: acme.Key}
	for range n {
		workers.Go(func() {
			if _, err := Sign(ctx, plain(), Signer{key, acme.Certificates}, SignOptions{Stamper: s}); errors.Is(err, ErrTimestamp) {
				failures.Add(1)
			}
		})
	}
	workers.Wait()
	return key.spent.Load(), failures.Load()
}

func TestNoSignatureIsSpentTwiceOrNeedlessly(t *testing.T) {
	tsa := kit.NewTSA(t, stamper)
	failing := func(status int, times int32) TimestampServer {
		var requests atomic.Int32
		return TimestampServer{URL: kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) <= times {
				w.WriteHeader(status)
				return
			}
			tsa.Handle(w, r)
		})}
	}
	withFallback := failing(500, 99)
	withFallback.Fallback = new(failing(0, 0))
	for name, c := range map[string]struct {
		server        TimestampServer
		spent, failed int32
	}{"throttled": {failing(429, 3), 8, 0}, "shaky": {failing(502, 2), 8, 0}, "dead": {failing(500, 99), 1, 8}, "replaced": {withFallback, 8, 0}} {
		if spent, failed := signAll(context.Background(), &Stamper{Server: c.server}, 8); spent != c.spent || failed != c.failed {
			t.Errorf("%s: %d signatures, %d failures", name, spent, failed)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if spent, failed := signAll(ctx, &Stamper{Server: failing(503, 99), Notice: func(string) { cancel() }}, 8); spent != 1 || failed != 8 {
		t.Errorf("cancelled while waiting: %d signatures, %d failures", spent, failed)
	}
}

func TestAGoodStampGoesBesideAnUntrustedOneOnce(t *testing.T) {
	ctx := context.Background()
	later := VerifyOptions{Roots: poolOf(root), Now: time.Now().Add(2 * kit.Year)}
	font := withPackets(lockFlag, withToken(forge(acme, nil), kit.NewRoot("Other").Issue("Stamps", kit.Stamping), time.Now(), nil))
	want(t, Verify(font, later), Untrusted, "")
	server := TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, stamper).Handle)}
	font = kit.Must((&Stamper{Server: server}).AddTimestamp(ctx, font, nil))
	want(t, Verify(font, later), Trusted, "")
	for _, again := range []*Stamper{{Server: server}, {Roots: later.Roots}} {
		if _, err := again.AddTimestamp(ctx, font, nil); !errors.Is(err, ErrStamped) {
			t.Errorf("stamping again gives %v", err)
		}
	}
	_, err := (&Stamper{Server: server}).AddTimestamp(ctx, withPackets(lockFlag, forge(expired, nil)), nil)
	if !errors.Is(err, ErrTimestamp) || !strings.Contains(err.Error(), "outside the signer's certificate") {
		t.Errorf("stamping too late gives %v", err)
	}
}

// These servers are never contacted.
func TestSectigoIsPacedFromTheStart(t *testing.T) {
	for address, interval := range map[string]time.Duration{
		"http://timestamp.sectigo.com": 15 * time.Second, "https://TIMESTAMP.Comodoca.com.:443/rfc3161": 15 * time.Second, "http://notsectigo.com": 0,
	} {
		if got := newStampServer(TimestampServer{URL: address}, nil).pacer.Interval; got != interval {
			t.Errorf("%s is paced at %s", address, got)
		}
	}
}
