package cms

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	root  = kit.NewRoot("Root")
	acme  = root.Issue("Acme")
	words = []byte("words")
)

func packetBy(p kit.Party) []byte {
	return kit.Must(Sign(p.Key, p.Certificates, Message{Hash: crypto.SHA256, Hashed: words, Type: OIDData, Content: ber.Encode(ber.OctetString, words)}))
}

func TestAPacketHoldsForItsSignerAndContentAlone(t *testing.T) {
	for _, signer := range []kit.Party{acme, root.IssueTo(kit.RSAKey(), "Acme")} {
		sd := kit.Must(Parse(packetBy(signer)))
		cert := kit.Must(sd.Signer.Certificate(sd.Certificates))
		if err := sd.Verify(cert, sd.Content.Body); err != nil || !cert.Equal(signer.Cert()) {
			t.Errorf("the packet of %s gives %v", cert.Subject, err)
		}
		if sd.Verify(cert, []byte("other words")) == nil || sd.Verify(root.Cert(), words) == nil {
			t.Error("it holds for other content, or for another key")
		}
		sd.ContentType = oidSignedData
		if sd.Verify(cert, words) == nil {
			t.Error("it holds as another type")
		}
	}
}

func TestOnlyZerosMayFollowAPacket(t *testing.T) {
	packet := packetBy(acme)
	for tail, reads := range map[string]bool{"": true, "\x00\x00\x00": true, "\x00\x01": false} {
		if _, err := Parse(slices.Concat(packet, []byte(tail))); (err == nil) != reads {
			t.Errorf("before %q: %v", tail, err)
		}
	}
	for n := range len(packet) {
		if _, err := Parse(packet[:n]); err == nil {
			t.Fatalf("the first %d bytes are read as a packet", n)
		}
	}
}

func TestAnUnsignedAttributeLeavesTheSignatureStanding(t *testing.T) {
	value := ber.Encode(ber.OctetString, []byte("added"))
	before := kit.Must(Parse(packetBy(acme)))
	after := kit.Must(Parse(before.WithUnsigned(OIDCounterSignature, value, []*x509.Certificate{acme.Cert(), root.Cert()})))
	if err := after.Verify(acme.Cert(), words); err != nil {
		t.Error(err)
	}
	if added := after.Signer.Unsigned; len(added) != 1 || !bytes.Equal(added[0].Value.Raw, value) || len(after.Certificates) != 2 {
		t.Errorf("it has %d certificates and the attributes %v", len(after.Certificates), added)
	}
}

func TestASignedAttributeWithTwoValuesHasNone(t *testing.T) {
	second := EncodeAttribute(oidMessageDigest, ber.Encode(ber.OctetString, Sum(crypto.SHA256, []byte("other words"))))
	sd := kit.Must(Parse(kit.Must(Sign(acme.Key, acme.Certificates, Message{Hash: crypto.SHA256, Hashed: words, Attributes: [][]byte{second}}))))
	for _, content := range []string{"words", "other words"} {
		if err := sd.Signer.VerifyCounter(acme.Cert(), []byte(content)); err == nil || !strings.Contains(err.Error(), "something else") {
			t.Errorf("for %q: %v", content, err)
		}
	}
}
