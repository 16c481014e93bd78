package roots

import (
	"crypto/x509"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func unrestricted(certificates [][]byte) (s system) {
	for _, der := range certificates {
		s.roots = append(s.roots, Trusted{DER: der})
	}
	return s
}

func TestTheRootsThatWebSitesUseAreNotRead(t *testing.T) {
	kit.NeedUnix(t, "a bundle of roots")
	t.Setenv("SSL_CERT_FILE", kit.Write(t.TempDir(), "roots.pem", kit.NewRoot("Office Web Proxy").CertPEM()))
	if all := kit.Must(newStore(t).All()); len(all) != 0 {
		t.Errorf("a new profile trusts %d roots", len(all))
	}
}

func TestTheListsTermsGovernAllButWhatWasAddedByHand(t *testing.T) {
	date := time.Date(2021, 2, 1, 0, 0, 0, 0, time.UTC)
	root := kit.NewRoot("Root")
	before := date.Add(-time.Second)
	after := date.Add(time.Second)
	longBefore := date.Add(-kit.Year)
	listed := now.Add(-day)
	twin := kit.Party{}.IssueTo(root.Key, "Root", kit.CA, kit.Valid(-20*kit.Year, kit.Year))
	for name, c := range map[string]struct {
		properties     kit.Properties
		issued, signed time.Time
		problem        string
	}{
		"no terms":                    {nil, longBefore, now, ""},
		"for stamps":                  {kit.Properties{9: kit.Usages(kit.UsageStamps)}, longBefore, now, "not trusted for code signing"},
		"withdrawn":                   {kit.Properties{122: kit.Usages(kit.UsageCode)}, longBefore, before, "stopped trusting"},
		"signed before its end":       {kit.Properties{104: kit.FileTime(date)}, longBefore, before, ""},
		"signed after its end":        {kit.Properties{104: kit.FileTime(date)}, longBefore, after, "stopped trusting the authority “Root” on 1 February 2021"},
		"no date, before the list's":  {kit.Properties{104: {}}, longBefore, listed.Add(-time.Second), ""},
		"no date, after the list's":   {kit.Properties{104: {}}, longBefore, listed.Add(time.Second), "stopped trusting"},
		"issued before the last day":  {kit.Properties{126: kit.FileTime(date)}, before, now, ""},
		"issued after the last day":   {kit.Properties{126: kit.FileTime(date)}, after, now, "stopped trusting new certificates"},
		"the last day is another use": {kit.Properties{126: kit.FileTime(date), 127: kit.Usages(kit.UsageWeb)}, after, now, ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := fetched(t, listed, kit.Listed{Cert: root.Cert(), Properties: c.properties})
			signer := root.Issue("Signer", func(cert *x509.Certificate) { cert.NotBefore = c.issued })
			wantProblem(t, problemOf(s, system{}, signer, c.signed), c.problem)

			kit.Must(s.Add(FromMicrosoft, root.Cert())) // as a plain mirror does
			wantProblem(t, problemOf(s, unrestricted([][]byte{root.Cert().Raw, twin.Cert().Raw}), signer, c.signed), c.problem)

			kit.Must(s.Add(FromFile("root.pem"), root.Cert()))
			wantProblem(t, problemOf(s, system{}, signer, c.signed), "")
		})
	}
}

func TestTheListNarrowsARootOfTheSystemThatItKnows(t *testing.T) {
	company := kit.NewRoot("Company")
	sys := unrestricted([][]byte{forWeb.Cert().Raw, company.Cert().Raw})
	wantProblem(t, problemOf(newStore(t), sys, forWeb.Issue("Signer"), now), "")

	s := fetched(t, now, usual...)
	wantProblem(t, problemOf(s, sys, forWeb.Issue("Signer"), now), "“Web” is not trusted for code signing")
	wantProblem(t, problemOf(s, sys, company.Issue("Signer"), now), "")
}

func TestWhatTheSystemDistrustsIsRefusedUnderAnyRoot(t *testing.T) {
	issuer := forCode.Issue("Issuer", kit.CA)
	sys := system{distrusted: [][]byte{issuer.Cert().Raw}}
	wantProblem(t, problemOf(fetched(t, now, usual...), sys, issuer.Issue("Signer"), now), "distrusts the certificate of “Issuer”")
}
