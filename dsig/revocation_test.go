package dsig

import (
	"context"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"math/big"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/crypto/ocsp"

	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const day = 24 * time.Hour

// ocspAnswer says good if revokedAt is zero.
func ocspAnswer(by kit.Party, cert *x509.Certificate, revokedAt time.Time, age time.Duration) []byte {
	answer := ocsp.Response{SerialNumber: cert.SerialNumber, ThisUpdate: time.Now().Add(-age), NextUpdate: time.Now().Add(day - age), RevokedAt: revokedAt}
	if !revokedAt.IsZero() {
		answer.Status = ocsp.Revoked
	}
	if !by.Cert().IsCA {
		answer.Certificate = by.Cert()
	}
	return kit.Must(ocsp.CreateResponse(root.Cert(), by.Cert(), answer, by.Key))
}

func crl(by kit.Party, cert *x509.Certificate, revokedAt time.Time, age time.Duration, extensions ...pkix.Extension) []byte {
	list := &x509.RevocationList{Number: big.NewInt(1), ThisUpdate: time.Now().Add(-age), NextUpdate: time.Now().Add(day - age), ExtraExtensions: extensions}
	if !revokedAt.IsZero() {
		list.RevokedCertificateEntries = []x509.RevocationListEntry{{SerialNumber: cert.SerialNumber, RevocationTime: revokedAt}}
	}
	return kit.Must(x509.CreateRevocationList(rand.Reader, list, by.Cert(), by.Key))
}

// askable returns a party whose issuer answers at a loopback address.
func askable(t *testing.T, byOCSP bool, answer func(*x509.Certificate) []byte, options ...kit.Option) (kit.Party, *atomic.Int32) {
	var cert atomic.Pointer[x509.Certificate]
	requests := new(atomic.Int32)
	address := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_, _ = w.Write(answer(cert.Load()))
	})
	party := root.Issue("Acme Type", append(options, func(c *x509.Certificate) {
		c.CRLDistributionPoints = []string{address}
		if byOCSP {
			c.OCSPServer = []string{address}
			c.CRLDistributionPoints = []string{"file:///nowhere.crl"}
		}
	})...)
	cert.Store(party.Cert())
	return party, requests
}

func TestRevocation(t *testing.T) {
	var never time.Time
	lastWeek := time.Now().Add(-7 * day)
	lastMonth := time.Now().Add(-30 * day)
	impostor := kit.NewRoot("Test Root")
	responder := root.Issue("Responder", kit.For(x509.ExtKeyUsageOCSPSigning))
	onlyCAs := pkix.Extension{Id: []int{2, 5, 29, 28}, Critical: true, Value: []byte{0x30, 3, 0x82, 1, 0xFF}}
	type answer = func(*x509.Certificate) []byte
	byOCSP := func(by kit.Party, at time.Time, age time.Duration) answer {
		return func(c *x509.Certificate) []byte { return ocspAnswer(by, c, at, age) }
	}
	byCRL := func(by kit.Party, at time.Time, age time.Duration, e ...pkix.Extension) answer {
		return func(c *x509.Certificate) []byte { return crl(by, c, at, age, e...) }
	}
	for name, c := range map[string]struct {
		answer  answer
		stamped time.Time
		status  Status
		result  trust.RevocationStatus
	}{
		"OCSP good":                  {byOCSP(root, never, 0), never, Trusted, trust.Good},
		"OCSP good from a responder": {byOCSP(responder, never, 0), never, Trusted, trust.Good},
		"OCSP revoked":               {byOCSP(root, lastWeek, 0), never, Revoked, trust.Revoked},
		"OCSP revoked before stamp":  {byOCSP(root, lastMonth, 0), lastWeek, Revoked, trust.Revoked},
		"OCSP revoked after stamp":   {byOCSP(root, lastWeek, 0), lastMonth, Trusted, trust.Good},
		"OCSP stale":                 {byOCSP(root, never, 3*day), never, Trusted, trust.Unknown},
		"OCSP from another signer":   {byOCSP(root.Issue("Friend"), never, 0), never, Trusted, trust.Unknown},
		"OCSP forged":                {byOCSP(impostor, never, 0), never, Trusted, trust.Unknown},
		"OCSP for another":           {func(*x509.Certificate) []byte { return ocspAnswer(root, stamper.Cert(), never, 0) }, never, Trusted, trust.Unknown},
		"OCSP oversized":             {func(*x509.Certificate) []byte { return make([]byte, 1<<20) }, never, Trusted, trust.Unknown},
		"CRL good":                   {byCRL(root, never, 0), never, Trusted, trust.Good},
		"CRL revoked":                {byCRL(root, lastWeek, 0), never, Revoked, trust.Revoked},
		"CRL revoked after stamp":    {byCRL(root, lastWeek, 0), lastMonth, Trusted, trust.Good},
		"CRL stale":                  {byCRL(root, never, 3*day), never, Trusted, trust.Unknown},
		"CRL forged":                 {byCRL(impostor, never, 0), never, Trusted, trust.Unknown},
		"CRL of another scope":       {byCRL(root, never, 0, onlyCAs), never, Trusted, trust.Unknown},
	} {
		t.Run(name, func(t *testing.T) {
			party, requests := askable(t, strings.HasPrefix(name, "OCSP"), c.answer)
			packet := forge(party, nil)
			if !c.stamped.IsZero() {
				tsa, _ := askable(t, true, byOCSP(root, never, 0), kit.Stamping)
				packet = withToken(packet, tsa, c.stamped, nil)
			}
			report := verify(withPackets(lockFlag, packet, packet))
			if requests.Load() != 0 {
				t.Fatal("the network was used unasked")
			}
			report.CheckRevocation(context.Background(), &trust.Revocations{AllowPrivate: true})
			asked := int32(1)
			if name == "OCSP for another" || name == "OCSP oversized" {
				asked++ // again, by GET
			}
			if got := report.Signatures[1].Revocation; report.Status != c.status || got.Status != c.result || requests.Load() != asked {
				t.Errorf("got %s, %+v after %d requests", report.Status, got, requests.Load())
			}
		})
	}
}

func TestRevocationStaysOffThisComputerUnlessAllowed(t *testing.T) {
	party, requests := askable(t, true, func(c *x509.Certificate) []byte { return ocspAnswer(root, c, time.Time{}, 0) })
	report := verify(signed(plain(), party, SignOptions{}))
	report.CheckRevocation(context.Background(), &trust.Revocations{})
	if got := report.Signatures[0].Revocation; got.Status != trust.Unknown || !strings.Contains(got.Detail, "private") || requests.Load() != 0 {
		t.Errorf("got %+v after %d requests", got, requests.Load())
	}
}

func TestAStampFromAStolenKeyStopsCounting(t *testing.T) {
	stolen, _ := askable(t, true, func(c *x509.Certificate) []byte { return ocspAnswer(root, c, time.Now().Add(-day), 0) }, kit.Stamping, kit.Valid(-5*kit.Year, kit.Year))
	report := verify(withPackets(lockFlag, withToken(forge(expired, nil), stolen, time.Now().Add(-2*kit.Year), nil)))
	want(t, report, Trusted, "")
	report.CheckRevocation(context.Background(), &trust.Revocations{AllowPrivate: true})
	want(t, report, Untrusted, "was revoked")
}

func TestARevokedKeyVouchesForNoTable(t *testing.T) {
	party, _ := askable(t, true, func(c *x509.Certificate) []byte { return ocspAnswer(root, c, time.Now().Add(-day), 0) })
	report := verify(underSignatureOf(signed(plain(), party, SignOptions{}), kit.Font(kit.Tables()[:3]...)))
	report.CheckRevocation(context.Background(), &trust.Revocations{AllowPrivate: true})
	want(t, report, Modified, "")
	if signer := report.Signatures[0].Changes.Signer; signer != Revoked {
		t.Errorf("the record's signer is %s", signer)
	}
}
