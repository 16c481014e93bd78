package report

import (
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestOnlyAConfirmedSignerIsNamedAsAFact(t *testing.T) {
	signedByBoth := func(first, second kit.Party) []byte {
		font := kit.Must(dsig.Sign(t.Context(), kit.Must(sfnt.Parse(bare)), dsig.Signer(first), dsig.SignOptions{Unlocked: true}))
		return kit.Must(dsig.Sign(t.Context(), font, dsig.Signer(second), dsig.SignOptions{Mode: dsig.Add})).Bytes()
	}
	for _, c := range []struct {
		file *judge.File
		want string
	}{
		{verdictOn(bare), "Unsigned"},
		{verdictOn(signedBy(acme)), "Signed by Acme Type"},
		{verdictOn(signedBy(acme), acme), "Signed by you"},
		{verdictOn(signedBy(stranger), stranger), "Signed by you"},
		{verdictOn(signedBy(stranger), acme), "Unconfirmed · signed as “Acme Type”"},
		{verdictOn(tampered(signedBy(acme))), "Changed · signed as “Acme Type”"},
		{verdictOn(tampered(signedBy(acme)), acme), "Changed · signed with your key"},
		{verdictOn(signedByBoth(acme, testRoot.Issue("Partner"))), "Signed by Acme Type and 1 other"},
		{verdictOn(signedByBoth(acme, kit.Party{}.Issue("Partner"))), "Unconfirmed · signed as “Partner” and 1 other"},
		{verdictOn(signedBy(testRoot.Issue("Acme\u202E"))), "Signed by Acme<U+202E>"},
	} {
		if got := WithSigner(FileBadge(c.file), c.file).Word; got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}

	sealed := judged(sealedBy(acme, map[string][]byte{"A.otf": signedBy(acme)}))
	if got := WithSigner(ReleaseBadge(sealed), sealed.Seal).Word; got != "Sealed by Acme Type" {
		t.Errorf("the release's row says %q", got)
	}
}
