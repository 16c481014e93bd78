package report

import (
	"crypto/x509"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func judgedAt(now time.Time, font []byte, trusted ...*x509.Certificate) *judge.File {
	pool := new(trust.Pool)
	for _, cert := range trusted {
		kit.Check(pool.Add(cert.Raw))
	}
	return &judge.File{Font: dsig.Verify(kit.Must(sfnt.Parse(font)), dsig.VerifyOptions{Roots: pool, Now: now})}
}

func TestACertificatesStandingIsOneSentenceAndTrustIsOfferedWhereItHelps(t *testing.T) {
	stampRoot := kit.NewRoot("Stamp Root")
	stamper := stampRoot.Issue("Stamper", kit.Stamping)
	server := &dsig.TimestampServer{URL: kit.Serve(t, kit.NewTSA(t, stamper).Handle)}
	stampedBy := func(p kit.Party) []byte {
		return kit.Must(dsig.Sign(t.Context(), kit.Must(sfnt.Parse(bare)), dsig.Signer(p), dsig.SignOptions{Stamper: &dsig.Stamper{Server: *server}})).Bytes()
	}
	now := time.Now()
	later := now.Add(2 * kit.Year) // when the signers have expired, and the roots have not
	lapse := fmt.Sprintf("Expired in %d", acme.Cert().NotAfter.Year())
	signerOnly := []*x509.Certificate{testRoot.Cert()}
	both := []*x509.Certificate{testRoot.Cert(), stampRoot.Cert()}
	stamped := stampedBy(acme)

	for name, c := range map[string]struct {
		font    []byte
		at      time.Time
		trusted []*x509.Certificate
		own     []*x509.Certificate
		role    Role
		tone    Tone
		says    string
		offer   bool
	}{
		"confirmed":         {font: stamped, at: now, trusted: both, tone: Good, says: "vouched for by “Test Root”, which this computer trusts."},
		"trusted by itself": {font: signedBy(stranger), at: now, trusted: stranger.Certificates, tone: Good, says: "Trusted on this computer"},
		"saved by its stamp": {font: stamped, at: later, trusted: both, tone: Good,
			says: lapse + ", but it was valid when this font was time-stamped, so the signature holds."},
		"an expired stamper":                              {font: stamped, at: later, trusted: both, role: Stamper, tone: Good, says: "so the time stamp holds."},
		"expired with no stamp":                           {font: signedBy(acme), at: later, trusted: both, tone: Caution, says: "no time stamp shows"},
		"expired, and no root either":                     {font: signedBy(acme), at: later, tone: Caution, says: "no time stamp shows"},
		"expired, with an unconfirmed stamp":              {font: stamped, at: later, trusted: signerOnly, tone: Caution, says: lapse + ", and the time stamp"},
		"a stamper that is needed":                        {font: stamped, at: later, trusted: signerOnly, role: Stamper, tone: Caution, says: "“Stamp Root”", offer: true},
		"a stamper that is not needed":                    {font: stamped, at: now, trusted: signerOnly, role: Stamper, tone: Caution, says: "“Stamp Root”"},
		"no root":                                         {font: signedBy(acme), at: now, tone: Caution, says: "“Test Root”, a root that this computer does not trust.", offer: true},
		"no root, and expired under an unconfirmed stamp": {font: stamped, at: later, tone: Caution, says: "“Test Root”"},
		"no root, and expired under a confirmed stamp":    {font: stamped, at: later, trusted: both[1:], tone: Caution, says: "“Test Root”", offer: true},
		"self-signed":                                     {font: signedBy(stranger), at: now, tone: Caution, says: "Self-signed, so no one else vouches", offer: true},
		"your own":                                        {font: signedBy(stranger), at: now, own: stranger.Certificates, tone: Good, says: "Your own certificate"},
		"your own, with no root":                          {font: signedBy(acme), at: now, own: acme.Certificates, tone: Good, says: "your own identity"},
		"a changed font":                                  {font: tampered(signedBy(acme)), at: now, trusted: both, tone: Bad, says: "This font was changed"},
		"a changed font with no root":                     {font: tampered(signedBy(acme)), at: now, tone: Bad, says: "This font was changed"},
	} {
		t.Run(name, func(t *testing.T) {
			f := judgedAt(c.at, c.font, c.trusted...)
			if c.own != nil {
				f.Own = [][]*x509.Certificate{c.own}
			}
			chain := Chains(f, f.Signatures()[0])[c.role]
			cert := chain.Certificates[0]
			got := chain.Standing(cert, c.at)
			if got.Tone != c.tone || !strings.Contains(got.Sentence, c.says) || got.TrustHelps != c.offer || strings.Contains(got.Sentence, ". ") {
				t.Errorf("got %+v", got)
			}
			if c.offer && judgedAt(c.at, c.font, append(c.trusted, cert)...).Status() != dsig.Trusted {
				t.Error("trusting the certificate did not help")
			}
		})
	}
}
