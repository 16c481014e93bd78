package dsig

import (
	"crypto/x509"
	"encoding/asn1"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestEachVerdictHasItsCause(t *testing.T) {
	then := time.Now().Add(-2 * kit.Year)
	old := forge(expired, nil)
	lifetime := issuer.Issue("Brief", kit.Valid(-3*kit.Year, -kit.Year), func(c *x509.Certificate) {
		c.UnknownExtKeyUsage = []asn1.ObjectIdentifier{oidLifetimeSigning}
	})
	stranger := kit.Party{}.Issue("Stranger", kit.Stamping)
	badAdjustment := withPackets(lockFlag, forge(acme, nil)).Bytes()
	head, _ := kit.Place(badAdjustment, tagHead)
	badAdjustment[head+8]++

	with := func(packet []byte) *sfnt.Font { return withPackets(lockFlag, packet) }
	for cause, c := range map[Cause]struct {
		font  *sfnt.Font
		holds bool
	}{
		"":                  {with(forge(acme, nil)), true},
		CauseUnreadable:     {with(make([]byte, 100)), false},
		CauseCryptography:   {with(forge(kit.Party{Key: kit.ECKey(), Certificates: acme.Certificates}, nil)), false},
		CauseFailsCheck:     {parse(badAdjustment), true},
		CauseChain:          {with(forge(kit.Party{}.Issue("Self", kit.Valid(-2*kit.Year, -kit.Year)), nil)), true},
		CauseNoStamp:        {with(old), true},
		CauseStampUntrusted: {with(withToken(old, stranger, then, nil)), true},
		CauseStampOutside:   {with(withToken(old, stamper, time.Now(), nil)), true},
		CauseLifetimeOnly:   {with(withToken(forge(lifetime, nil), stamper, then, nil)), true},
	} {
		s := verify(c.font).Signatures[0]
		if s.Cause != cause || s.Holds() != c.holds || !strings.HasSuffix(s.Reason, s.Detail) {
			t.Errorf("want %q, got %q (holds: %t), %q, %q", cause, s.Cause, s.Holds(), s.Reason, s.Detail)
		}
	}
}
