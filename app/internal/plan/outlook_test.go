package plan_test

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func planAs(t *testing.T, signer kit.Party, r plan.Request, path string) *plan.Plan {
	return kit.Must(plan.Make(t.Context(), plan.Judge(t.Context(), []string{path}, r), r, signer.Certificates))
}

var (
	stamps       = plan.TimestampServer("", false, "")
	legacyStamps = plan.TimestampServer("", true, "")
)

func TestASignatureIsUnusualOnlyWhereAFontGetsIt(t *testing.T) {
	unlocked := dsig.SignOptions{Unlocked: true}
	theirs := kit.Must(dsig.Sign(t.Context(), kit.Must(sfnt.Parse(plain)), dsig.Signer(rival), unlocked)).Bytes()
	inRelease(t, map[string][]byte{"Theirs.ttf": theirs, "W.woff2": kit.WOFF2()})
	usual := kit.Party{}.IssueTo(kit.RSAKey(), "Acme Type")
	for _, c := range []struct {
		signer  kit.Party
		request plan.Request
		path    string
		want    []plan.Unusual
	}{
		{usual, plan.Request{Add: true}, "Acme/A.ttf", nil},
		{usual, plan.Request{Add: true}, "Acme/Theirs.ttf", []plan.Unusual{plan.SecondSignature}},
		{acme, plan.Request{Unlocked: true}, "Acme/A.ttf", []plan.Unusual{plan.CurvedKey, plan.ClearLockFlag}},
		{acme, plan.Request{Unlocked: true}, "Acme/W.woff2", nil},
	} {
		c.request.Action = plan.Sign
		if got := planAs(t, c.signer, c.request, c.path).Unusual(); !slices.Equal(got, c.want) {
			t.Errorf("%s with %+v gives %v", c.path, c.request, got)
		}
	}
}

func TestASealWithNoStampEndsWithTheFirstCertificateToExpire(t *testing.T) {
	inRelease(t, nil)
	issuer := kit.NewRoot("Root").Issue("Issuer", kit.CA, kit.Valid(-kit.Year, 1000*time.Hour))
	issued := issuer.Issue("Acme Type")
	for server, want := range map[*dsig.TimestampServer]plan.Outlook{
		nil: plan.UntilExpiry, legacyStamps: plan.UntilExpiry, stamps: plan.Lasting,
	} {
		p := planAs(t, issued, plan.Request{Action: plan.Seal, Timestamp: server}, "Acme")
		if p.Outlook() != want || !p.Signer.Expiry().Equal(issuer.Cert().NotAfter) {
			t.Errorf("%v gives %v, until %v", server, p.Outlook(), p.Signer.Expiry())
		}
	}
}

func TestAKeyThatLastsDaysMakesNoSignatureWithoutAStamp(t *testing.T) {
	inRelease(t, nil)
	for _, c := range []struct {
		action plan.Action
		server *dsig.TimestampServer
		want   []string
	}{
		{plan.Sign, nil, []string{"needs-time-stamp "}},
		{plan.Sign, legacyStamps, nil},
		{plan.Seal, legacyStamps, []string{"needs-time-stamp "}}, // which the seal's label can't hold
		{plan.Seal, stamps, nil},
	} {
		r := plan.Request{Action: c.action, Timestamp: c.server, ShortLived: true}
		same(t, obstaclesOf(planAs(t, acme, r, "Acme")), c.want...)
	}
}

// endingContext ends after it has been asked so many times.
type endingContext struct {
	context.Context
	left atomic.Int32
}

func (c *endingContext) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestPlanningMayBeCancelledAtAnyMoment(t *testing.T) {
	inRelease(t, map[string][]byte{"W.woff2": kit.WOFF2(), "a.css": nil, "SHA256SUMS": nil, "SHA256SUMS.label": nil})
	kit.Write("", "dist/A.ttf", plain)
	for _, r := range []plan.Request{
		{Action: plan.Seal}, {Action: plan.Seal, Out: "dist"}, {Action: plan.Seal, Out: "Acme.zip"},
		{Action: plan.Sign, Out: "dist"}, {Action: plan.Label}, {Action: plan.Timestamp, Timestamp: stamps},
	} {
		for _, path := range []string{"Acme", "Acme.zip"} {
			for moment, cancelled := int32(0), true; cancelled; moment++ {
				ctx := &endingContext{Context: t.Context()}
				ctx.left.Store(moment)
				p, err := plan.Make(ctx, plan.Judge(ctx, []string{path}, r), r, acme.Certificates)
				cancelled = ctx.left.Load() < 0
				if cancelled != (p == nil) || cancelled != (err != nil) {
					t.Fatalf("%s of %s, cancelled at %d: %v", r.Action, path, moment, err)
				}
			}
		}
	}
}
