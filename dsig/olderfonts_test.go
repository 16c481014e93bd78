package dsig

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// Arial of 2006 has such chains, and carries the root among its certificates.
func TestARootThatStatesNothingAnchorsASignerAndItsStamp(t *testing.T) {
	decade := kit.Valid(-10*kit.Year, -kit.Year)
	old := kit.Party{}.Issue("Root of 1997", kit.NoConstraints, decade)
	signer := old.Issue("Code PCA", kit.CA, kit.For(x509.ExtKeyUsageCodeSigning), decade, sha1Signed).Issue("Vendor", decade, sha1Signed)
	stamps := old.Issue("Stamps PCA", kit.CA, kit.For(x509.ExtKeyUsageTimeStamping), decade, sha1Signed).Issue("Stamps", kit.Stamping, decade)
	signer.Certificates = append(signer.Certificates, old.Cert())
	font := withPackets(lockFlag, counterSigned(forge(signer, nil), stamps, time.Now().Add(-5*kit.Year)))
	want(t, Verify(font, VerifyOptions{Roots: poolOf(old)}), Trusted, "")
	want(t, verify(font), Untrusted, "“Root of 1997” is not among the trusted roots")
}

// The signer of Windows XP's fonts has both the slip and the link.
func TestASignerWithAnEncodingSlipIsNamed(t *testing.T) {
	indefinite := slices.Concat([]byte{0x30, 0x80}, kit.DER(0x30, kit.OID("1.2.3")), []byte{0, 0})
	policies := kit.DER(0x30, kit.OID("2.5.29.32"), kit.DER(4, indefinite))
	for algorithm, c := range map[string]struct {
		status Status
		reason string
	}{"1.2.840.10045.4.3.2": {Trusted, ""}, "1.2.840.113549.1.1.2": {Untrusted, "“Vendor” is signed with MD2"}} {
		signer := root.Issue("Vendor")
		der := root.Resign(signer.Cert().Raw, func(fields [][]byte) [][]byte {
			const algorithmAt, extensionsAt = 2, 7
			extensions := append(kit.Parts(kit.Parts(fields[extensionsAt])[0]), policies)
			fields[algorithmAt] = kit.DER(0x30, kit.OID(algorithm))
			fields[extensionsAt] = kit.DER(0xA3, kit.DER(0x30, extensions...))
			return fields
		})
		if _, err := x509.ParseCertificate(der); err == nil {
			t.Fatal("crypto/x509 reads it")
		}
		signer.Certificates[0] = kit.Must(certfile.Parse(der))
		report := verify(withPackets(lockFlag, forge(signer, nil)))
		want(t, report, c.status, c.reason)
		if report.Signatures[0].Certificate.Subject.CommonName != "Vendor" {
			t.Error("the signer is not named")
		}
	}
}

func TestACollectionSignedUnderAVersion1Header(t *testing.T) {
	underVersion1 := func(packet []byte) []byte {
		collection := parse(kit.Collection(kit.Tables(), kit.Tables()[:3]))
		data := kit.Must(collection.WithDSIG(table{lockFlag, [][]byte{packet}}.encode())).Bytes()
		data[5] = 1
		return data
	}
	digest := kit.Must((&digester{font: parse(underVersion1(nil)), flags: lockFlag}).digest(crypto.SHA256, EditionCurrent))
	data := underVersion1(kit.Must(cms.Sign(acme.Key, acme.Certificates, newMessage(crypto.SHA256, digest, "", ""))))
	report := verify(parse(data))
	want(t, report, Trusted, "")
	if len(report.Notes) != 1 || !strings.Contains(report.Notes[0], "version 1") {
		t.Errorf("the notes are %q", report.Notes)
	}
	for _, file := range [][]byte{data, append(slices.Clone(data), "stray"...)} {
		if repaired := kit.Must(parse(file).Repair()); !bytes.Equal(repaired.Bytes(), data) {
			t.Errorf("a repair of %d bytes leaves %d of the %d signed", len(file), len(repaired.Bytes()), len(data))
		}
	}
	if _, err := Sign(context.Background(), parse(data), Signer(acme), SignOptions{}); !errors.Is(err, ErrSigned) {
		t.Errorf("signing it gives %v", err)
	}
}

func TestAnEOTIsJudgedByTheFontInsideAndNeverWritten(t *testing.T) {
	inside := signed(plain(), acme, SignOptions{Unlocked: true}).Bytes()
	changed := bytes.Replace(inside, []byte("outline"), []byte("Outline"), 1)
	for _, version := range []uint32{0x10000, 0x20001, 0x20002} {
		eot := parse(kit.EOT(inside, version, 0))
		want(t, verify(eot), Trusted, "")
		want(t, verify(parse(kit.EOT(changed, version, 0))), Modified, "")
		want(t, verify(parse(kit.EOT(plain().Bytes(), version, 0))), Unsigned, "")

		_, signing := Sign(context.Background(), eot, Signer(acme), SignOptions{Mode: Replace})
		_, countering := CounterSign(eot, Signer(acme))
		_, removing := Remove(eot)
		_, repairing := parse(kit.EOT(changed, version, 0)).Repair()
		for _, err := range []error{signing, countering, removing, repairing} {
			if !errors.Is(err, sfnt.ErrEOT) {
				t.Errorf("a change gives %v", err)
			}
		}
	}

	// Readers that find the font from the front would get the changed one.
	twoFonts := kit.EOT(slices.Concat(changed, inside), 0x20001, 0)
	copy(twoFonts[4:8], kit.EOT(inside, 0x20001, 0)[4:])
	for cause, data := range map[string][]byte{
		"compressed":  kit.EOT(inside, 0x20001, 0x4),
		"scrambled":   kit.EOT(inside, 0x20001, 0x10000000),
		"cut short":   kit.EOT(inside, 0x20001, 0)[:300],
		"besides its": append(kit.EOT(inside, 0x20001, 0), 0),
		"other data":  twoFonts,
	} {
		if _, err := sfnt.Parse(data); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestASignatureUnderTooShortAKeyIsUntrustedOnlyIfItHolds(t *testing.T) {
	short := func() *rsa.PrivateKey { return kit.Must(rsa.GenerateKey(rand.Reader, 512)) }
	signer := issuer.IssueTo(short(), "Vendor")
	want(t, verify(withPackets(lockFlag, forge(signer, nil))), Untrusted, "512-bit key of “Vendor” is too short")
	signer.Key = short()
	want(t, verify(withPackets(lockFlag, forge(signer, nil))), Invalid, "not made with the key")
}

func TestANestedSignatureIsShownAndGuardedButDecidesNothing(t *testing.T) {
	nest := func(outer, inner []byte) []byte {
		return kit.Must(cms.Parse(outer)).WithUnsigned(oidNested, inner, nil)
	}
	ours := forge(acme, nil)
	strangers := forge(kit.Party{}.Issue("Stranger"), nil)
	for name, c := range map[string]struct {
		packet []byte
		status Status
		nested []Status
	}{
		"a stranger's in ours": {nest(ours, strangers), Trusted, []Status{Untrusted}},
		"ours in a stranger's": {nest(strangers, ours), Untrusted, []Status{Trusted}},
		"two deep":             {nest(ours, nest(ours, strangers)), Trusted, []Status{Trusted, Untrusted}},
		"unreadable":           {nest(ours, kit.DER(0x30)), Malformed, []Status{Malformed}},
	} {
		t.Run(name, func(t *testing.T) {
			font := withPackets(lockFlag, c.packet)
			report := verify(font)
			var nested []Status
			for _, s := range report.Signatures[0].Nested {
				nested = append(nested, s.Status)
			}
			want(t, report, c.status, "")
			if !slices.Equal(nested, c.nested) || len(SignerChains(font)) != 1+len(nested) {
				t.Errorf("got %v, with %d signers", nested, len(SignerChains(font)))
			}
		})
	}
	crowded := ours
	for range maxNested + 1 {
		crowded = nest(crowded, strangers)
	}
	want(t, verify(withPackets(lockFlag, crowded)), Malformed, "nested signatures")
}

func TestADSIGTooShortForASignatureIsAPlaceholder(t *testing.T) {
	standard := kit.Must(AddPlaceholder(plain()))
	whole := table{lockFlag, [][]byte{forge(acme, nil)}}.encode()
	if record, _ := standard.DSIG(); string(standard.Data(record)) != "\x00\x00\x00\x01\x00\x00\x00\x00" {
		t.Errorf("the standard one is % x", standard.Data(record))
	}
	const room = tableHeaderSize + recordSize + blockHeaderSize + minPacketSize
	for size := range room {
		font := kit.Must(plain().WithDSIG(whole[:size]))
		want(t, verify(font), Placeholder, "")
		want(t, verify(signed(font, acme, SignOptions{})), Trusted, "")
		if !bytes.Equal(kit.Must(AddPlaceholder(font)).Bytes(), standard.Bytes()) {
			t.Errorf("one of %d bytes is not made standard", size)
		}
	}
	want(t, verify(kit.Must(plain().WithDSIG(whole[:room]))), Malformed, "past the end")
}
