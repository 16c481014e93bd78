package roots

import (
	"crypto/x509"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAddingCountsWhatIsNew(t *testing.T) {
	s := newStore(t)
	for i, c := range []struct {
		source string
		certs  []*x509.Certificate
		added  int
		roots  string
	}{
		{FromFile("a.pem"), []*x509.Certificate{forCode.Cert(), forCode.Cert()}, 1, "Code"},
		{FromMicrosoft, []*x509.Certificate{forCode.Cert(), forWeb.Cert(), forStamps.Cert()}, 2, "Code Web Stamps"},
		{FromFont, []*x509.Certificate{forWeb.Cert()}, 0, "Code Stamps Web"},
		{FromMicrosoft, []*x509.Certificate{pinned.Cert()}, 1, "Code Web Pinned"},
	} {
		if added := kit.Must(s.Add(c.source, c.certs...)); added != c.added {
			t.Errorf("step %d added %d", i, added)
		}
		wantRoots(t, s, c.roots)
	}
}

func TestTheQuestionSaysHowFarTrustReaches(t *testing.T) {
	intermediate := forCode.Issue("Intermediate", kit.CA).Cert()
	for want, certs := range map[string][]*x509.Certificate{
		"Everything signed with it":  {forCode.Issue("Signer").Cert()},
		"An authority's certificate": {intermediate, forCode.Cert()},
		"This is an intermediate":    {intermediate},
	} {
		if got := Question(certs); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheListGoesWithItsLastRoot(t *testing.T) {
	s := fetched(t, now, usual...)
	kit.Must(s.Add(FromFile("code.pem"), forCode.Cert()))
	if kit.Must(s.Remove(Root{DER: forStamps.Cert().Raw}.Same)) != 1 || !kit.Must(s.Microsoft()).Fetched() {
		t.Error("more or less than one root went")
	}
	if kit.Must(s.Remove(Root.IsMicrosofts)) != 2 || kit.Must(s.Microsoft()).Fetched() {
		t.Error("the list stays")
	}
	wantRoots(t, s, "Code")
}
