package dsig

import (
	"bytes"
	"context"
	"crypto"
	"crypto/ed25519"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"io"
	mathrand "math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.mozilla.org/pkcs7"

	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// opaque hides a key's type, as a token does.
type opaque struct{ crypto.Signer }

func TestPropertySignThenVerifyHoldsAndRemoveUndoesSign(t *testing.T) {
	rsaSigner := issuer.IssueTo(kit.RSAKey(), "Acme Type")
	signers := []kit.Party{acme, rsaSigner, {Key: opaque{rsaSigner.Key}, Certificates: rsaSigner.Certificates}}
	for seed := range uint64(120) {
		r := mathrand.New(mathrand.NewPCG(seed, 4))
		tables := kit.RandomTables(r)
		original := [][]byte{kit.Font(tables...), kit.Collection(tables, kit.RandomTables(r)), kit.WOFF(kit.Font(tables...), "m", "p")}[seed%3]
		options := SignOptions{Hash: []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512}[r.IntN(3)], Unlocked: r.IntN(2) == 0}
		font := signed(parse(original), signers[r.IntN(3)], options)
		report := verify(font)
		want(t, report, Trusted, "")
		if s := report.Signatures[0]; s.Digest != options.Hash || report.Locked == options.Unlocked || s.Edition != EditionCurrent || s.Weaknesses != nil {
			t.Fatalf("seed %d: %+v gave %+v", seed, options, s)
		}
		if !bytes.Equal(kit.Must(Remove(font)).Bytes(), original) {
			t.Fatalf("seed %d: removal did not give the original back", seed)
		}
	}
}

func TestThePacketIsShapedLikeMicrosofts(t *testing.T) {
	font := signed(plain(), issuer.IssueTo(kit.RSAKey(), "Acme Type"), SignOptions{})
	packet := kit.Must(readTable(font)).packets[0]
	for what, part := range map[string]string{
		"content straight under [0]": "060a2b060104018237020104a0633061302c060a2b06010401823702011ca21e801c003c003c003c004f00620073006f006c006500740065003e003e003e",
		"DigestInfo with NULL":       "3031300d060960864801650304020105000420",
		"statement type":             "060a2b06010401823702010b310e300c060a2b060104018237020115",
		"plain rsaEncryption":        "300d06092a864886f70d010101050004820100",
	} {
		if !strings.Contains(hex.EncodeToString(packet), part) {
			t.Errorf("the packet lacks the %s", what)
		}
	}
	if err := kit.Must(pkcs7.Parse(packet)).Verify(); err != nil {
		t.Errorf("package pkcs7 refuses it: %v", err)
	}
}

func TestOpenSSLAcceptsThePacket(t *testing.T) {
	for _, signer := range []kit.Party{acme, issuer.IssueTo(kit.RSAKey(), "Acme Type")} {
		font := signed(plain(), signer, SignOptions{Description: "Acme Sans"})
		dir := t.TempDir()
		kit.Write(dir, "packet", kit.Must(readTable(font)).packets[0])
		kit.Write(dir, "content", packetOf(font).Content.Body)
		kit.Write(dir, "root.pem", root.CertPEM())
		out := kit.Run(t, dir, "openssl", "smime", "-verify", "-binary", "-inform", "der", "-in", "packet", "-content", "content", "-CAfile", "root.pem", "-purpose", "any", "-out", "out")
		if !bytes.Contains(out, []byte("Verification successful")) {
			t.Errorf("OpenSSL says %s", out)
		}
	}
}

func TestDescriptionAndURLComeBack(t *testing.T) {
	s := verify(signed(plain(), acme, SignOptions{Description: "Шрифт 𝔸", URL: "https://example.com/é"})).Signatures[0]
	if s.Description != "Шрифт 𝔸" || s.URL != "https://example.com/%C3%A9" {
		t.Errorf("got %q and %q", s.Description, s.URL)
	}
}

// faulty signs with another key than the one it shows.
type faulty struct{ crypto.Signer }

func (faulty) Sign(r io.Reader, digest []byte, o crypto.SignerOpts) ([]byte, error) {
	return kit.ECKey().Sign(r, digest, o)
}

func TestSignRefuses(t *testing.T) {
	locked := signed(plain(), acme, SignOptions{})
	changed := slices.Clone(signed(plain(), acme, SignOptions{Unlocked: true}).Bytes())
	changed = bytes.Replace(changed, []byte("outline outline "), []byte("ine outlineoutl "), 1)
	_, edKey, _ := ed25519.GenerateKey(rand.Reader)
	for says, c := range map[string]struct {
		font    *sfnt.Font
		by      kit.Party
		options SignOptions
	}{
		"already signed":        {locked, acme, SignOptions{}},
		"lock flag":             {locked, acme, SignOptions{Mode: Add}},
		"signature is modified": {kit.Must(parse(changed).Repair()), acme, SignOptions{Mode: Add}},
		"must be repaired":      {parse(append(plain().Bytes(), "junk"...)), acme, SignOptions{}},
		"expired on":            {plain(), expired, SignOptions{}},
		"does not belong":       {plain(), kit.Party{Key: kit.ECKey(), Certificates: acme.Certificates}, SignOptions{}},
		"RSA and ECDSA":         {plain(), issuer.IssueTo(edKey, "Ed"), SignOptions{}},
		"would not verify":      {plain(), kit.Party{Key: faulty{acme.Key}, Certificates: acme.Certificates}, SignOptions{}},
		"SHA-1 is not":          {plain(), acme, SignOptions{Hash: crypto.SHA1}},
		"WOFF2":                 {parse(kit.WOFF2()), acme, SignOptions{}},
	} {
		if _, err := Sign(context.Background(), c.font, Signer(c.by), c.options); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAddKeepsEarlierSignaturesAndReplaceDropsThem(t *testing.T) {
	stranger := kit.Party{}.Issue("Stranger")
	both := signed(signed(plain(), acme, SignOptions{Unlocked: true}), stranger, SignOptions{Mode: Add, Hash: crypto.SHA512})
	report := verify(both)
	want(t, report, Untrusted, "self-signed") // the worst of the two
	if len(report.Signatures) != 2 || report.Signatures[0].Status != Trusted || report.Locked {
		t.Errorf("got %+v", report)
	}
	report = verify(signed(both, acme, SignOptions{Mode: Replace}))
	if len(report.Signatures) != 1 || report.Status != Trusted {
		t.Errorf("got %+v", report)
	}
}

func TestPlaceholdersLockNothing(t *testing.T) {
	for _, table := range []string{
		"", "0000000100000000", "0000000100000001", "0000000000000000",
		"0000000100010001000000010000001400000014000000000000000cd34d34d34d35d34d34d34d34",
	} {
		font := kit.Must(plain().WithDSIG(append([]byte{}, kit.Must(hex.DecodeString(table))...)))
		want(t, verify(font), Placeholder, "")
		want(t, verify(signed(font, acme, SignOptions{Mode: Add})), Trusted, "")
	}
	want(t, verify(kit.Must(AddPlaceholder(plain()))), Placeholder, "")
}

func TestASignatureInsideAMemberNeedsConsent(t *testing.T) {
	member := signed(plain(), acme, SignOptions{})
	record, _ := member.DSIG()
	collection := parse(kit.Collection(append(kit.Tables(), kit.Table{Tag: "DSIG", Data: member.Data(record)}), kit.Tables()))
	if report := verify(collection); report.Status != Unsigned || len(report.Notes) != 1 || trust.Name(SignerChains(collection)[0][0]) != "Acme Type" {
		t.Errorf("got %+v", report)
	}
	if _, err := Sign(context.Background(), collection, Signer(acme), SignOptions{}); !errors.Is(err, ErrSigned) {
		t.Errorf("got %v", err)
	}
	if report := verify(signed(collection, acme, SignOptions{Mode: Replace})); report.Status != Trusted || report.Notes != nil {
		t.Errorf("got %+v", report)
	}
}

func TestCounterSigning(t *testing.T) {
	second := root.Issue("Second Party")
	if _, err := CounterSign(signed(plain(), acme, SignOptions{}), Signer(second)); !errors.Is(err, ErrLocked) {
		t.Errorf("a locked font gives %v", err)
	}
	if _, err := CounterSign(plain(), Signer(second)); !errors.Is(err, ErrNotSigned) {
		t.Errorf("an unsigned font gives %v", err)
	}
	font := kit.Must(CounterSign(signed(plain(), acme, SignOptions{Unlocked: true}), Signer(second)))
	font = kit.Must(CounterSign(font, Signer(kit.Party{}.Issue("Stranger"))))
	s := verify(font).Signatures[0]
	got := map[string]Status{}
	for _, c := range s.CounterSignatures {
		got[trust.Name(c.Certificate)] = c.Status
	}
	if s.Status != Trusted || s.Timestamp != nil || got["Second Party"] != Trusted || got["Stranger"] != Untrusted || len(SignerChains(font)) != 3 {
		t.Errorf("got %v on %+v", got, s)
	}

	lifted := packetOf(font).Signer.Unsigned[0]
	other := packetOf(signed(plain(), acme, SignOptions{})).WithUnsigned(lifted.Type, lifted.Value.Raw, packetOf(font).Certificates)
	if c := verify(withPackets(lockFlag, other)).Signatures[0].CounterSignatures[0]; c.Status != Invalid {
		t.Errorf("a counter-signature from another signature is %s", c.Status)
	}
}
