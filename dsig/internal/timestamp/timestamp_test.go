package timestamp

import (
	"crypto"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/fetch"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAStampOfEitherKindIsIntactOnItsOwnSignatureAlone(t *testing.T) {
	root := kit.NewRoot("Root")
	acme := root.Issue("Acme")
	stamper := root.IssueTo(kit.RSAKey(), "Stamps", kit.Stamping)
	address := kit.Serve(t, kit.NewTSA(t, stamper).Handle)
	client := fetch.Client{Timeout: time.Minute, MaxSize: 1 << 20}
	packet := func(words string) *cms.SignedData {
		return kit.Must(cms.Parse(kit.Must(cms.Sign(acme.Key, acme.Certificates, cms.Message{Hash: crypto.SHA256, Hashed: []byte(words)}))))
	}
	ours := packet("ours")
	other := packet("other")
	for kind, reply := range map[string]Reply{
		"RFC 3161":     kit.Must(AskToken(t.Context(), client, address, ours.Signer.Signature, crypto.SHA256)),
		"Authenticode": kit.Must(AskLegacy(t.Context(), client, address, ours.Signer.Signature)),
	} {
		stamp, err := readBack(reply, ours)
		if err != nil || !stamp.Certificate.Equal(stamper.Cert()) || !stamp.Within(acme.Cert()) {
			t.Errorf("%s: got %+v, %v", kind, stamp, err)
		}
		if _, err := readBack(reply, other); err == nil {
			t.Errorf("%s: it can be moved to another signature", kind)
		}
	}
}

// readBack adds a reply to a packet, and reads the stamp from there.
func readBack(reply Reply, to *cms.SignedData) (Stamp, error) {
	sd := kit.Must(cms.Parse(reply.AddTo(to)))
	attached := sd.Signer.Unsigned[0]
	if attached.Type == OIDToken {
		return FromToken(attached.Value.Raw, sd.Signer.Signature, sd.Certificates)
	}
	counter := kit.Must(cms.ParseSigner(attached.Value.Raw))
	cert := kit.Must(counter.Certificate(sd.Certificates))
	return FromCounterSignature(counter, cert, sd.Signer.Signature, sd.Certificates)
}

func TestTimesAsServersWriteThem(t *testing.T) {
	want := time.Date(2019, 9, 18, 17, 4, 5, 0, time.UTC)
	for _, c := range []struct {
		tag   byte
		text  string
		reads bool
	}{
		{ber.UTCTime, "190918170405Z", true},
		{ber.GeneralizedTime, "20190918170405Z", true},
		{ber.GeneralizedTime, "20190918170405.120Z", true},
		{ber.GeneralizedTime, "20190918190405+0200", true},
		{ber.GeneralizedTime, "20191318170405Z", false},
		{ber.OctetString, "20190918170405Z", false},
	} {
		got, err := readTime(ber.NewReader(ber.Encode(c.tag, []byte(c.text))).Any())
		if (err == nil) != c.reads || c.reads && !got.Truncate(time.Second).Equal(want) {
			t.Errorf("%s: got %v and %v", c.text, got, err)
		}
	}
}
