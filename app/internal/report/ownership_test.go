package report

import (
	"bytes"
	"context"
	"crypto/x509"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func TestTheBadgeAndTheHeadlineAgreeOnWhatIsYours(t *testing.T) {
	unfit := testRoot.Issue("Acme Type", kit.For(x509.ExtKeyUsageServerAuth))
	rootless := kit.NewRoot("Other Root").Issue("Acme Type")
	broken := bytes.Replace(signedBy(stranger), []byte("\x00O\x00b\x00s"), []byte("\x00o\x00b\x00s"), 1)
	for _, c := range []struct {
		file            *judge.File
		ownership       judge.Ownership
		badge, headline string
	}{
		{verdictOn(signedBy(acme), acme), judge.YoursConfirmed, "Signed", "Signed by Acme Type."},
		{verdictOn(signedBy(stranger), stranger), judge.YoursUnconfirmed, "Signed by you", "Signed by you."},
		{verdictOn(signedBy(rootless), rootless), judge.YoursUnconfirmed, "Signed by you", "Signed by you."},
		{expiredOwn(testRoot), judge.YoursExpired, "Expired", "Unchanged, but your signature has expired."},
		{expiredOwn(kit.Party{}), judge.YoursExpired, "Expired", "Unchanged, but your signature has expired."},
		{verdictOn(signedBy(unfit), unfit), judge.YoursUnfit, "Unconfirmed", "Unchanged, but your certificate can't be confirmed."},
		{verdictOn(tampered(signedBy(acme)), acme), judge.YoursChanged, "Changed", "Changed after you signed it."},
		{verdictOn(kit.Adjust(broken), stranger), judge.NotYours, "Invalid", "The signature does not hold."},
	} {
		f := c.file
		if f.Ownership() != c.ownership || FileBadge(f).Word != c.badge || Headline(f) != c.headline {
			t.Errorf("got %d, %q and %q, want %d, %q and %q", f.Ownership(), FileBadge(f).Word, Headline(f), c.ownership, c.badge, c.headline)
		}
		shown := strings.Join(Reasons(f), " ") + SignatureFacts(f, f.Signatures()[0])[0].Value
		if strings.Contains(shown, "(not confirmed)") {
			t.Errorf("the user's own key is a mere claim in %q", shown)
		}
	}
}

func TestANamesakesSignatureIsNotYours(t *testing.T) {
	for _, font := range [][]byte{signedBy(stranger), tampered(signedBy(stranger))} {
		f := verdictOn(font, acme)
		if f.Ownership() != judge.NotYours || SignerOf(f, f.Verdict().Worst()) != "“Acme Type” (not confirmed)" {
			t.Errorf("got %d and %s", f.Ownership(), SignerOf(f, f.Verdict().Worst()))
		}
	}
}

// expiredOwn returns the verdict on a font of the user's whose certificate has
// expired since. Sign reads the parsed dates, and embeds the encoded ones.
func expiredOwn(issuer kit.Party) *judge.File {
	own := issuer.Issue("Acme Type", kit.Valid(-2*kit.Year, -kit.Year))
	current := *own.Cert()
	current.NotAfter = time.Now().Add(kit.Year)
	signer := dsig.Signer{Key: own.Key, Certificates: []*x509.Certificate{&current}}
	font := kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(bare)), signer, dsig.SignOptions{}))
	return verdictOn(font.Bytes(), own)
}
