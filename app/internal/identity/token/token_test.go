//go:build cgo

package token

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const pin = "246810"

var (
	issuer = kit.NewRoot("Test Root").Issue("Test CA", kit.CA)
	acme   = issuer.IssueTo(kit.RSAKey(), "Acme Type")
	curved = issuer.Issue("Curved Type")
	past   = kit.Valid(-2*kit.Year, -kit.Year)
)

// soft is a SoftHSM token behind a copy of the driver, which makes it a test's own.
type soft struct {
	*token
	locator string
}

func newSoft(t *testing.T, label string) soft {
	kit.NeedLinux(t, "SoftHSM's driver")
	kit.Need(t, "softhsm2-util")
	folder := t.TempDir()
	t.Setenv("SOFTHSM2_CONF", kit.Write(folder, "conf", []byte("directories.tokendir = "+folder+"\nlog.level = ERROR\n")))
	kit.Run(t, folder, "softhsm2-util", "--init-token", "--free", "--label", label, "--pin", pin, "--so-pin", "13579135")
	module := kit.Write(t.TempDir(), "libsoft.so", kit.Read(kit.SoftHSM))
	return soft{kit.Must(findTokens(uri{"module-path": module}))[0], InModule(module)}
}

func (s soft) put(id, label string, class uint, more ...*pkcs11.Attribute) {
	session := kit.Must(s.driver.OpenSession(s.slot, pkcs11.CKF_SERIAL_SESSION|pkcs11.CKF_RW_SESSION))
	kit.Check(s.driver.Login(session, pkcs11.CKU_USER, pin))
	kit.Must(s.driver.CreateObject(session, append(more, pkcs11.NewAttribute(pkcs11.CKA_CLASS, class), pkcs11.NewAttribute(pkcs11.CKA_TOKEN, true),
		pkcs11.NewAttribute(pkcs11.CKA_ID, id), pkcs11.NewAttribute(pkcs11.CKA_LABEL, label))))
	kit.Check(s.driver.CloseSession(session))
}

var p256 = []*pkcs11.Attribute{
	pkcs11.NewAttribute(pkcs11.CKA_KEY_TYPE, pkcs11.CKK_EC), pkcs11.NewAttribute(pkcs11.CKA_EC_PARAMS, ber.MustOID("1.2.840.10045.3.1.7").Encode()),
}

func (s soft) putKey(id string, p kit.Party, more ...*pkcs11.Attribute) {
	switch key := p.Key.(type) {
	case *ecdsa.PrivateKey:
		more = append(append(more, p256...), pkcs11.NewAttribute(pkcs11.CKA_VALUE, kit.Must(key.Bytes())))
	case *rsa.PrivateKey:
		more = append(more, pkcs11.NewAttribute(pkcs11.CKA_KEY_TYPE, pkcs11.CKK_RSA))
		for kind, n := range map[uint]*big.Int{
			pkcs11.CKA_MODULUS: key.N, pkcs11.CKA_PUBLIC_EXPONENT: big.NewInt(int64(key.E)), pkcs11.CKA_PRIVATE_EXPONENT: key.D,
			pkcs11.CKA_PRIME_1: key.Primes[0], pkcs11.CKA_PRIME_2: key.Primes[1],
			pkcs11.CKA_EXPONENT_1: key.Precomputed.Dp, pkcs11.CKA_EXPONENT_2: key.Precomputed.Dq, pkcs11.CKA_COEFFICIENT: key.Precomputed.Qinv,
		} {
			more = append(more, pkcs11.NewAttribute(kind, n.Bytes()))
		}
	}
	s.put(id, "key", pkcs11.CKO_PRIVATE_KEY, more...)
}

func (s soft) putPoint(id string, p kit.Party) {
	point := ber.Encode(ber.OctetString, []byte(publicHalf(p.Key.Public())))
	s.put(id, "public", pkcs11.CKO_PUBLIC_KEY, p256[0], p256[1], pkcs11.NewAttribute(pkcs11.CKA_EC_POINT, point))
}

func (s soft) putCert(id string, p kit.Party, more ...*pkcs11.Attribute) {
	s.put(id, p.Cert().Subject.CommonName, pkcs11.CKO_CERTIFICATE, append(more, pkcs11.NewAttribute(pkcs11.CKA_CERTIFICATE_TYPE, pkcs11.CKC_X_509),
		pkcs11.NewAttribute(pkcs11.CKA_SUBJECT, p.Cert().RawSubject), pkcs11.NewAttribute(pkcs11.CKA_VALUE, p.Cert().Raw))...)
}

// with returns the token's URI with a path.
func (s soft) with(path string) string { return strings.Replace(s.locator, scheme, scheme+path, 1) }

func signOnce(t *testing.T, batch *keys.Batch) error {
	digest := sha256.Sum256(nil)
	return batch.Sign(t.Context(), func(s dsig.Signer) error {
		_, err := s.Key.Sign(rand.Reader, digest[:], crypto.SHA256)
		return err
	})
}

// signsAs checks that a source gives a party's certificate and a signature by its key.
func signsAs(t *testing.T, source keys.Source, want kit.Party) keys.Unlocked {
	t.Helper()
	source.Secret = pin
	key, err := Kind.Unlock(t.Context(), source)
	if err != nil {
		t.Fatalf("%s: %v", source.Locator, err)
	}
	defer key.Close()
	if err := signOnce(t, key.Batch()); err != nil || !key.Certificates[0].Equal(want.Cert()) {
		t.Fatalf("%s signs as %s, with %v", source.Locator, keys.Describe(key.Certificates[0]), err)
	}
	return key
}

func refuses(t *testing.T, source keys.Source, says string) {
	t.Helper()
	if _, err := Kind.Unlock(t.Context(), source); err == nil || !strings.Contains(err.Error(), says) {
		t.Errorf("%s gives %v, want %q", source.Locator, err, says)
	}
}

func TestKeysFindTheirCertificatesWhateverTheIDs(t *testing.T) {
	s := newSoft(t, "Foundry")
	bare := issuer.Issue("No Public Half")
	s.putKey("1", acme)
	s.putKey("2", curved)
	s.putPoint("2", curved)
	s.putKey("3", bare)
	s.putCert("2", acme) // under another key's ID
	s.putCert("7", curved)
	s.putCert("8", bare)
	s.putCert("3", issuer)
	entries := kit.Must(List(s.locator))[0].Entries
	if len(entries) != 3 {
		t.Fatalf("the token lists %v", entries)
	}
	for _, entry := range entries {
		want := kit.Party{Certificates: []*x509.Certificate{entry.Certificate}}
		key := signsAs(t, keys.Source{Locator: entry.URI}, want)
		signsAs(t, keys.Source{Locator: key.Locator(), Certificates: key.Certificates, Stored: true}, want)
		if len(key.Certificates) != 2 {
			t.Error("the intermediate on the token is left out")
		}
	}
	signsAs(t, keys.Source{Locator: s.with("object=Curved%20Type")}, curved)
	signsAs(t, keys.Source{Locator: s.locator, Choice: "acme type"}, acme)
	refuses(t, keys.Source{Locator: s.locator, Secret: pin}, "several keys")
	refuses(t, keys.Source{Locator: s.with("id=9"), Secret: pin}, "no such key")
}

func TestAnAttestationCertificateIsNeverUsed(t *testing.T) {
	s := newSoft(t, "YubiKey PIV #1")
	expired := issuer.IssueTo(acme.Key, "Acme Type", past)
	device := kit.NewRoot("Yubico PIV Root CA Serial 263751").Issue("Yubico PIV Attestation", kit.For())
	attested := device.IssueTo(acme.Key, "YubiKey PIV Attestation 9a", kit.For(), kit.Valid(-kit.Year, 30*kit.Year))
	s.putKey("\x01", acme)
	s.putCert("\x01", attested)
	s.putKey("\x19", device)
	s.putCert("\x19", device)
	refuses(t, keys.Source{Locator: s.locator, Secret: pin, Certificates: attested.Certificates}, "no certificate for it")
	s.putCert("\x01", expired)
	if entries := kit.Must(List(s.locator))[0].Entries; len(entries) != 1 || !entries[0].Certificate.Equal(expired.Cert()) {
		t.Errorf("the token lists %v", entries)
	}
	if err := signsAs(t, keys.Source{Locator: s.locator}, expired).Check(); err == nil || !strings.Contains(err.Error(), "expired") {
		t.Errorf("got %v", err)
	}
}

func TestARenewalWinsOverTheExpiredCertificate(t *testing.T) {
	for name, old := range map[string]kit.Party{"same key": issuer.IssueTo(acme.Key, "Acme Type", past), "new key": issuer.Issue("Acme Type", past)} {
		t.Run(name, func(t *testing.T) {
			s := newSoft(t, "Foundry")
			s.putKey("2", acme)
			s.putCert("2", acme)
			s.putCert("1", old)
			if old.Key != acme.Key {
				s.putKey("1", old)
			}
			if entries := kit.Must(List(s.locator))[0].Entries; len(entries) != 1 || !entries[0].Certificate.Equal(acme.Cert()) {
				t.Errorf("the token lists %v", entries)
			}
			signsAs(t, keys.Source{Locator: s.locator}, acme)
			signsAs(t, keys.Source{Locator: s.with("id=1"), Certificates: old.Certificates, Stored: true}, acme)
			refuses(t, keys.Source{Locator: s.locator, Secret: pin, Certificates: curved.Certificates, Stored: true}, "no longer holds")
		})
	}
}

func TestAStoredTokenIsFoundByItsSerialNumber(t *testing.T) {
	s := newSoft(t, "Acme 2027")
	s.putKey("1", acme)
	source := keys.Source{Locator: s.with("token=Acme%202026;serial=" + s.info.SerialNumber), Certificates: acme.Certificates, Secret: pin}
	refuses(t, source, "not found")
	source.Stored = true
	signsAs(t, source, acme)
}

func TestOneKeyThroughTwoDriversIsOneToken(t *testing.T) {
	var tokens []*token
	for i, p := range []kit.Party{acme, acme, curved} {
		s := newSoft(t, fmt.Sprint("As driver ", i, " calls it"))
		s.putKey("1", p)
		s.putCert("1", p)
		s.putCert("2", issuer)
		tokens = append(tokens, s.token)
	}
	folder := t.TempDir()
	link := func(i int) { kit.Symlink(t, tokens[i].module, filepath.Join(folder, fmt.Sprint(i, ".so"))) }
	link(0)
	link(1)
	signsAs(t, keys.Source{Locator: InModule(folder)}, acme)
	link(2)
	if found := kit.Must(List(InModule(folder))); len(found) != 2 {
		t.Errorf("got %v", found)
	}
	refuses(t, keys.Source{Locator: InModule(folder), Secret: pin}, "2 tokens match")
	signsAs(t, keys.Source{Locator: InModule(folder), Certificates: curved.Certificates}, curved)
}

func TestTwoTokensOfOneDriverStayTwo(t *testing.T) {
	first := newSoft(t, "PIV_II").token
	second := *first
	second.slot++
	if first.sameAs(&second) || !first.sameAs(first) {
		t.Error("one label and one serial number make them one")
	}
}

func TestACertificateThatShowsOnlyAfterLogin(t *testing.T) {
	s := newSoft(t, "Foundry")
	s.putKey("1", acme)
	s.putCert("1", acme, pkcs11.NewAttribute(pkcs11.CKA_PRIVATE, true))
	before := kit.Must(List(s.locator))[0]
	after := kit.Must(ListWithPIN(before.URI, pin))
	if !before.MayHideMore() || len(before.Entries) != 0 || after.MayHideMore() {
		t.Fatalf("got %v, then %v", before, after)
	}
	signsAs(t, keys.Source{Locator: after.Entries[0].URI}, acme)
}

func TestEveryAttributeOfAURINarrowsTheChoice(t *testing.T) {
	s := newSoft(t, "R&D")
	s.putKey("1", acme)
	s.putCert("1", acme)
	library := kit.Must(s.driver.GetInfo())
	slot := kit.Must(s.driver.GetSlotInfo(s.slot))
	for name, value := range map[string]string{
		"token": "R&D", "serial": s.info.SerialNumber, "manufacturer": s.info.ManufacturerID, "model": s.info.Model,
		"library-manufacturer": library.ManufacturerID, "library-description": library.LibraryDescription,
		"library-version": fmt.Sprintf("0%d.%d", library.LibraryVersion.Major, library.LibraryVersion.Minor),
		"slot-id":         fmt.Sprint(s.slot), "slot-description": slot.SlotDescription, "slot-manufacturer": slot.ManufacturerID,
	} {
		signsAs(t, keys.Source{Locator: s.with("type=private;" + name + "=" + strings.ReplaceAll(value, " ", "%20"))}, acme)
		refuses(t, keys.Source{Locator: s.with(name + "=1" + value), Secret: pin}, "not found")
	}
	key := kit.Must(Kind.Unlock(t.Context(), keys.Source{Locator: s.locator + "&pin-source=" + kit.Write(t.TempDir(), "pin", []byte(pin+"\n"))}))
	key.Close()
}

func TestAPINIsTriedExactlyAsGiven(t *testing.T) {
	s := newSoft(t, "Foundry")
	s.putKey("1", acme, pkcs11.NewAttribute(pkcs11.CKA_ALWAYS_AUTHENTICATE, true))
	s.putCert("1", acme)
	refuses(t, keys.Source{Locator: s.locator}, "needs its PIN")
	refuses(t, keys.Source{Locator: s.locator, Secret: pin + "\n"}, "PIN is wrong")
	signsAs(t, keys.Source{Locator: s.locator}, acme)
}

func TestATokenThatFailsStopsTheBatch(t *testing.T) {
	s := newSoft(t, "Foundry")
	s.putKey("1", acme)
	s.putCert("1", acme)
	batch := kit.Must(Kind.Unlock(t.Context(), keys.Source{Locator: s.locator, Secret: pin})).Batch()
	kit.Check(signOnce(t, batch))
	kit.Check(s.driver.CloseAllSessions(s.slot)) // as pulling it out does
	if err := signOnce(t, batch); !errors.Is(err, keys.ErrFailed) || !strings.HasSuffix(err.Error(), "if it blinks (0xB3: CKR_SESSION_HANDLE_INVALID)") || batch.Err() == nil {
		t.Errorf("got %v", err)
	}
}
