package dsig

import (
	"bytes"
	"context"
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// token returns an RFC 3161 token for any time, which OpenSSL won't make.
func token(by kit.Party, imprint []byte, at time.Time, nonce []byte) []byte {
	one := ber.Encode(ber.Integer, []byte{1})
	info := ber.Encode(ber.Sequence, one, ber.MustOID("1.2.3").Encode(), imprint, one, kit.Must(asn1.MarshalWithParams(at.UTC(), "generalized")), nonce)
	return kit.Must(cms.Sign(by.Key, by.Certificates, cms.Message{
		Hash: crypto.SHA256, Hashed: info, Type: ber.MustOID("1.2.840.113549.1.9.16.1.4"), Content: ber.Encode(ber.OctetString, info),
	}))
}

// withToken stamps a packet, for its own signature unless another is given.
func withToken(packet []byte, by kit.Party, at time.Time, signature []byte) []byte {
	sd := kit.Must(cms.Parse(packet))
	if signature == nil {
		signature = sd.Signer.Signature
	}
	return sd.WithUnsigned(timestamp.OIDToken, token(by, cms.EncodeDigest(crypto.SHA256, cms.Sum(crypto.SHA256, signature)), at, nil), nil)
}

func TestAStampedFontOutlivesItsCertificateAndAnUnstampedOneDoesNot(t *testing.T) {
	address := kit.Serve(t, kit.NewTSA(t, stamper).Handle)
	later := VerifyOptions{Roots: poolOf(root), Now: time.Now().Add(2 * kit.Year)}
	unstamped := signed(plain(), acme, SignOptions{})
	want(t, Verify(unstamped, later), Untrusted, "has no time stamp")
	for _, kind := range []TimestampKind{RFC3161, Authenticode} {
		stamps := &Stamper{Server: TimestampServer{URL: address, Kind: kind}}
		afterwards := kit.Must(stamps.AddTimestamp(context.Background(), unstamped, nil)) // the lock flag is set
		for _, report := range []*Report{Verify(afterwards, later), Verify(signed(plain(), acme, SignOptions{Stamper: stamps}), later)} {
			want(t, report, Trusted, "")
			if s := report.Signatures[0]; s.Timestamp.Kind != kind || time.Since(s.Timestamp.Time).Abs() > time.Minute || s.CounterSignatures != nil {
				t.Errorf("got %+v", s.Timestamp)
			}
		}
		if _, err := stamps.AddTimestamp(context.Background(), afterwards, nil); !errors.Is(err, ErrStamped) {
			t.Errorf("stamping twice gives %v", err)
		}
	}
}

func TestWhatCannotReviveAnExpiredCertificate(t *testing.T) {
	then := time.Now().Add(-2 * kit.Year)
	packet := forge(expired, nil)
	other := kit.Must(cms.Parse(counterSigned(forge(expired, nil), stamper, then)))
	always := kit.Valid(-10*kit.Year, 10*kit.Year)
	lifetime := issuer.Issue("Brief", kit.Valid(-3*kit.Year, -kit.Year), func(c *x509.Certificate) {
		c.UnknownExtKeyUsage = []asn1.ObjectIdentifier{oidLifetimeSigning}
	})
	want(t, verify(withPackets(lockFlag, withToken(packet, stamper, then, nil))), Trusted, "")
	want(t, verify(withPackets(lockFlag, counterSigned(packet, stamper, then))), Trusted, "")
	for name, c := range map[string]struct {
		packet []byte
		reason string
	}{
		"back-dated signingTime": {forge(expired, func(m *cms.Message) { m.Attributes = append(m.Attributes, signingTime(then)) }), "no time stamp"},
		"lifted token":           {withToken(packet, stamper, then, other.Signer.Signature), "another signature"},
		"lifted old stamp":       {kit.Must(cms.Parse(packet)).WithUnsigned(cms.OIDCounterSignature, other.Signer.Unsigned[0].Value.Raw, stamper.Certificates), "something else"},
		"a signer's counter":     {counterSigned(packet, root.Issue("Friend", always), then), "no time stamp"},
		"a signer's token":       {withToken(packet, root.Issue("Friend", always), then, nil), "not for time stamping"},
		"both usages":            {withToken(packet, root.Issue("Both", always, kit.For(x509.ExtKeyUsageCodeSigning, x509.ExtKeyUsageTimeStamping)), then, nil), "code signing too"},
		"unknown authority":      {withToken(packet, kit.NewRoot("Other").Issue("Stamps", kit.Stamping, always), then, nil), "not among the trusted"},
		"authority too young":    {withToken(packet, root.Issue("New Stamps", kit.Stamping), then, nil), "not valid before"},
		"forged token":           {withToken(packet, kit.Party{Key: kit.ECKey(), Certificates: stamper.Certificates}, then, nil), "key"},
		"stamped too late":       {withToken(packet, stamper, time.Now(), nil), "stamped time"},
		"lifetime signing":       {withToken(forge(lifetime, nil), stamper, then, nil), "outlast"},
	} {
		t.Run(name, func(t *testing.T) { want(t, verify(withPackets(lockFlag, c.packet)), Untrusted, c.reason) })
	}
}

func TestBadTimestampRepliesAreRefused(t *testing.T) {
	tsa := kit.NewTSA(t, stamper)
	altered := func(offset int) http.HandlerFunc { // answers another request
		return func(w http.ResponseWriter, r *http.Request) {
			request := kit.Must(io.ReadAll(r.Body))
			request[len(request)-offset]++
			_, _ = w.Write(tsa.Reply(request))
		}
	}
	by := func(p kit.Party) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			request := ber.NewReader(kit.Must(io.ReadAll(r.Body))).Enter(ber.Sequence)
			request.Any()
			_, _ = w.Write(ber.Encode(ber.Sequence, []byte{0x30, 3, 2, 1, 0}, token(p, request.Any().Raw, time.Now(), request.Any().Raw)))
		}
	}
	fixed := func(body []byte) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(body) }
	}
	for says, handler := range map[string]http.HandlerFunc{
		"nonce differs":            altered(5),
		"another signature":        altered(25),
		"not for time stamping":    by(acme),
		"not made with the key":    by(kit.Party{Key: kit.ECKey(), Certificates: stamper.Certificates}),
		"not valid at the stamped": by(root.Issue("Old Stamps", kit.Stamping, kit.Valid(-2*kit.Year, -kit.Year))),
		"refused the request":      fixed(tsa.Reply([]byte("nonsense"))),
		"not an RFC 3161":          fixed([]byte("<html>Sign in to the Wi-Fi</html>")),
		"limit of 256 KB":          fixed(bytes.Repeat([]byte{0x30}, 1<<20)),
		"403":                      func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) },
		"no answer within": func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		},
	} {
		server := TimestampServer{URL: kit.Serve(t, handler)}
		if says == "no answer within" {
			server.Timeout = 100 * time.Millisecond
		}
		if _, err := Sign(context.Background(), plain(), Signer(acme), SignOptions{Stamper: &Stamper{Server: server}}); !errors.Is(err, ErrTimestamp) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestABusyTimestampServerIsAskedAgainThroughTheProxy(t *testing.T) {
	tsa := kit.NewTSA(t, stamper)
	var requests atomic.Int32
	target := kit.Serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the proxy was bypassed") })
	proxy := kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 1 {
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		tsa.Handle(w, r)
	})
	report := verify(signed(plain(), acme, SignOptions{Stamper: &Stamper{Server: TimestampServer{URL: target, Proxy: proxy}}}))
	if !report.Signatures[0].Timestamp.Trusted || requests.Load() != 2 {
		t.Errorf("after %d requests: %+v", requests.Load(), report.Signatures[0].Timestamp)
	}
}

func TestAStampMayNameItsDigestByASignatureAlgorithm(t *testing.T) {
	packet := counterSigned(forge(acme, nil), stamper, time.Now())
	sha256 := ber.MustOID("2.16.840.1.101.3.4.2.1").Encode()
	sha256WithRSA := ber.MustOID("1.2.840.113549.1.1.11").Encode()
	copy(packet[bytes.LastIndex(packet, sha256):], sha256WithRSA)
	if s := verify(withPackets(lockFlag, packet)).Signatures[0]; s.Timestamp == nil || !s.Timestamp.Trusted {
		t.Errorf("the stamp is %+v, and the counter-signatures are %+v", s.Timestamp, s.CounterSignatures)
	}
}

func TestOfSeveralStampsTheEarliestTrustedOneCounts(t *testing.T) {
	then := time.Now().Add(-2 * kit.Year).Truncate(time.Second)
	good := func(p []byte) []byte { return withToken(p, stamper, then, nil) }
	for name, other := range map[string]func([]byte) []byte{
		"a later one":         func(p []byte) []byte { return withToken(p, stamper, time.Now(), nil) },
		"an older broken one": func(p []byte) []byte { return withToken(p, stamper, then.Add(-time.Hour), []byte("other")) },
		"an older stranger's": func(p []byte) []byte {
			return withToken(p, kit.Party{}.Issue("Stranger", kit.Stamping), then.Add(-time.Hour), nil)
		},
	} {
		for _, packet := range [][]byte{good(other(forge(expired, nil))), other(good(forge(expired, nil)))} {
			if s := verify(withPackets(lockFlag, packet)).Signatures[0]; s.Status != Trusted || !s.Timestamp.Time.Equal(then) {
				t.Errorf("beside %s: %s, at %v", name, s.Status, s.Timestamp.Time)
			}
		}
	}
}

func TestARootForTimeStampsVouchesForNoSigner(t *testing.T) {
	pool := poolOf()
	kit.Check(pool.AddForTimeStamps(root.Cert().Raw))
	report := Verify(withPackets(lockFlag, withToken(forge(acme, nil), stamper, time.Now(), nil)), VerifyOptions{Roots: pool})
	want(t, report, Untrusted, "not among the trusted roots")
	if !report.Signatures[0].Timestamp.Trusted {
		t.Error("the stamp is not trusted")
	}
}

func TestAStampFromTheFutureIsNotTrusted(t *testing.T) {
	early := issuer.Issue("Early", kit.Valid(kit.Year, 2*kit.Year))
	want(t, verify(withPackets(lockFlag, withToken(forge(early, nil), stamper, time.Now().Add(kit.Year+time.Hour), nil))), Untrusted, "in the future")

	packet := forge(acme, nil)
	signature := kit.Must(cms.Parse(packet)).Signer.Signature
	options := VerifyOptions{Roots: poolOf(root)}
	for ahead, trusted := range map[time.Duration]bool{maxClockError - time.Minute: true, maxClockError + time.Minute: false} {
		at := time.Now().Add(ahead)
		bare := token(stamper, cms.EncodeDigest(crypto.SHA256, cms.Sum(crypto.SHA256, signature)), at, nil)
		for kind, s := range map[string]Signature{
			"a token":      verify(withPackets(lockFlag, withToken(packet, stamper, at, nil))).Signatures[0],
			"an old stamp": verify(withPackets(lockFlag, counterSigned(packet, stamper, at))).Signatures[0],
			"a label's":    JudgeSigner(acme.Cert(), acme.Certificates, signature, [][]byte{bare}, options),
		} {
			if s.Timestamp.Trusted != trusted {
				t.Errorf("%s, %s ahead: %+v", kind, ahead, s.Timestamp)
			}
		}
	}
}

func TestAnAuthorityWhoseClockWasAheadStampsAgain(t *testing.T) {
	font := withPackets(lockFlag, withToken(forge(acme, nil), stamper, time.Now().Add(kit.Year/2), nil))
	server := TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, stamper).Handle)}
	for roots, confirmed := range map[*trust.Pool]bool{poolOf(root): true, poolOf(): false} {
		stamps := &Stamper{Server: server, Roots: roots}
		stamp := verify(kit.Must(stamps.AddTimestamp(t.Context(), font, nil))).Signatures[0].Timestamp
		if !stamp.Trusted || (stamps.Unconfirmed() == nil) != confirmed || roots.ServesTimeStamps() != confirmed {
			t.Errorf("got %+v, unconfirmed for %v", stamp, stamps.Unconfirmed())
		}
	}
}
