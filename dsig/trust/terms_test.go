package trust

import (
	"crypto/x509"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func termsOf(properties kit.Properties, asOf time.Time) (Terms, error) {
	return ReadTerms(func(n int) ([]byte, bool) { value, found := properties[n]; return value, found }, asOf)
}

func TestEachTermOnBothSidesOfItsDate(t *testing.T) {
	day := time.Date(2021, 2, 1, 0, 0, 0, 0, time.UTC)
	listed := now.Add(-time.Hour)
	before := day.Add(-time.Second)
	after := day.Add(time.Second)
	longBefore := day.Add(-kit.Year)
	date := kit.FileTime(day)
	code := kit.Usages(kit.UsageCode)
	stamps := kit.Usages(kit.UsageStamps)
	web := kit.Usages(kit.UsageWeb)
	const disabled, tooNew = "Microsoft stopped trusting the authority “Top” on 1 February 2021", "new certificates from the authority “Top” on 1 February 2021"
	issuer := top.Issue("Middle", kit.CA, issuedAt(longBefore))
	for name, c := range map[string]struct {
		properties     kit.Properties
		issued, signed time.Time
		code, stamps   string // the problem for each usage
	}{
		"no terms":                         {nil, longBefore, now, "", ""},
		"for web sites":                    {kit.Properties{9: web}, longBefore, now, "not trusted for code signing", "not trusted for time stamping"},
		"for code":                         {kit.Properties{9: code}, longBefore, now, "", "not trusted for time stamping"},
		"for stamps":                       {kit.Properties{9: stamps}, longBefore, now, "not trusted for code signing", ""},
		"for nothing":                      {kit.Properties{9: kit.Usages()}, longBefore, now, "not trusted", "not trusted"},
		"signed before it was disabled":    {kit.Properties{104: date}, longBefore, before, "", ""},
		"signed as it was disabled":        {kit.Properties{104: date}, longBefore, day, disabled, disabled},
		"signed after it was disabled":     {kit.Properties{104: date}, longBefore, after, disabled, disabled},
		"disabled undated, stamped":        {kit.Properties{104: {}}, longBefore, listed.Add(-time.Second), "", ""},
		"disabled undated, judged now":     {kit.Properties{104: {}}, longBefore, now, "stopped trusting the authority", "stopped trusting the authority"},
		"withdrawn for code":               {kit.Properties{122: code}, longBefore, before, "“Top” for code signing", ""},
		"withdrawal narrows no disabling":  {kit.Properties{104: date, 122: web}, longBefore, after, disabled, disabled},
		"disabling softens no withdrawal":  {kit.Properties{104: date, 122: stamps}, longBefore, before, "", "“Top” for time stamping"},
		"issued before the last day":       {kit.Properties{126: date}, before, now, "", ""},
		"issued at the last moment":        {kit.Properties{126: date}, day, now, "", ""},
		"issued after the last day":        {kit.Properties{126: date}, after, now, tooNew, tooNew},
		"issued after the last for code":   {kit.Properties{126: date, 127: code}, after, now, tooNew, ""},
		"issued after the last for stamps": {kit.Properties{126: date, 127: stamps}, after, now, "", tooNew},
		"issued after the last for web":    {kit.Properties{126: date, 127: web}, after, now, "", ""},
		"no day of issue will do":          {kit.Properties{126: {}}, longBefore, before, "stopped trusting", "stopped trusting"},
	} {
		t.Run(name, func(t *testing.T) {
			pool := new(Pool)
			kit.Check(pool.AddUnder(top.Cert().Raw, kit.Must(termsOf(c.properties, listed))))
			signer := issuer.Issue("Signer", issuedAt(c.issued))
			stamper := issuer.Issue("Stamper", kit.For(x509.ExtKeyUsageTimeStamping), issuedAt(c.issued))
			wantProblem(t, chainOf(pool, signer, CodeSigning, c.signed).Problem, c.code)
			wantProblem(t, chainOf(pool, stamper, TimeStamping, c.signed).Problem, c.stamps)

			kit.Check(pool.Add(top.Cert().Raw)) // by hand
			wantProblem(t, chainOf(pool, signer, CodeSigning, c.signed).Problem, "")
		})
	}
}

func TestAChainUnderADisabledRootIsNotValidLater(t *testing.T) {
	pool := new(Pool)
	kit.Check(pool.AddUnder(top.Cert().Raw, Terms{Disabled: now.Add(-time.Hour)}))
	chain := chainOf(pool, middle.Issue("Signer"), CodeSigning, now.Add(-2*time.Hour))
	wantProblem(t, chain.Problem, "")
	wantProblem(t, chain.ValidAt(now), "stopped trusting")
}

func TestTermsThatCannotBeReadAreRefused(t *testing.T) {
	for _, properties := range []kit.Properties{{9: {}}, {122: {4, 0}}, {127: {0x30, 1, 6}}, {104: {1, 2, 3}}, {126: make([]byte, 9)}} {
		if _, err := termsOf(properties, now); err == nil {
			t.Errorf("%v is read", properties)
		}
	}
}
