package keyfile

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"software.sslmate.com/src/go-pkcs12"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const password = "pässwörd"

var (
	root   = kit.NewRoot("Test Root")
	issuer = root.Issue("Test Issuer", kit.CA)
	acme   = issuer.IssueTo(kit.RSAKey(), "Acme Type")
)

func open(dir, password string, names ...string) (keys.Unlocked, error) {
	var paths []string
	for _, name := range names {
		paths = append(paths, filepath.Join(dir, name))
	}
	m, err := Read(kit.Must(Load(paths...)), password)
	if err != nil {
		return keys.Unlocked{}, err
	}
	return m.Unlock("")
}

func read(data []byte, password string) (Material, error) {
	return Read([]File{{"file", data}}, password)
}

func wantAcme(t *testing.T, signer keys.Unlocked, err error) {
	t.Helper()
	if err != nil || signer.Check() != nil || len(signer.Certificates) != 2 || !signer.Certificates[0].Equal(acme.Cert()) || !signer.Certificates[1].Equal(issuer.Cert()) {
		t.Fatalf("want the key, its certificate and the intermediate; got %d certificates and %v", len(signer.Certificates), err)
	}
}

func TestPEMAsPeopleSaveIt(t *testing.T) {
	clean := string(slices.Concat(root.CertPEM(), issuer.CertPEM(), root.Issue("Someone Else").CertPEM(), acme.KeyPEM(), acme.CertPEM()))
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		return kit.Must(unicode.UTF16(order, bom).NewEncoder().String(clean))
	}
	for name, content := range map[string]string{
		"clean":          clean,
		"BOM and CRLF":   "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":         utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":       utf16(unicode.BigEndian, unicode.UseBOM),
		"text around":    "Dear customer,\n" + strings.ReplaceAll(clean, "-----BEGIN", "Bag Attributes: caf\xE9\n-----BEGIN") + "Regards",
		"indented":       strings.ReplaceAll(clean, "\n", " \n\u00A0\t"),
		"one line":       strings.ReplaceAll(clean, "\n", " "),
		"spelled breaks": strings.ReplaceAll(clean, "\n", `\n`),
		"base64 again":   base64.StdEncoding.EncodeToString([]byte(clean)),
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := kit.Write(dir, "anything.TXT", []byte(content))
			signer, err := open(dir, "", "anything.TXT")
			wantAcme(t, signer, err)
			if !IsKeyFile(path) {
				t.Error("it is not recognised when dropped")
			}
		})
	}
}

func TestEncryptedFormsAskForThePasswordAndNoticeAWrongOne(t *testing.T) {
	for name, files := range kit.KeyForms(t, acme, password) {
		t.Run(name, func(t *testing.T) {
			decomposed := "pa\u0308sswo\u0308rd"
			signer, err := open("", decomposed, files...)
			wantAcme(t, signer, err)
			_, none := open("", "", files...)
			_, wrong := open("", "wrong", files...)
			if encrypted := !strings.Contains(name, "plain"); errors.Is(none, keys.ErrPasswordNeeded) != encrypted || errors.Is(wrong, keys.ErrWrongPassword) != encrypted || !HoldsKey(files[0]) {
				t.Errorf("no password gives %v, a wrong one %v", none, wrong)
			}
		})
	}
}

func TestAPVKFromWindowsHasItsPasswordInACodePage(t *testing.T) {
	signer, err := open("", password, kit.KeyForms(t, acme, "p\xE4ssw\xF6rd")["pvk strong"]...)
	wantAcme(t, signer, err)
}

func TestARenewedCertificateWinsOverTheExpiredOne(t *testing.T) {
	dir := t.TempDir()
	old := issuer.IssueTo(acme.Key, "Acme Type", kit.Valid(-2*kit.Year, -kit.Year))
	kit.Write(dir, "all", slices.Concat(old.CertPEM(), acme.CertPEM(), old.CertPEM(), acme.KeyPEM()))
	signer, err := open(dir, "", "all")
	wantAcme(t, signer, err)
}

func TestEachMistakeHasItsOwnMessage(t *testing.T) {
	other := root.Issue("Other")
	for says, content := range map[string][]byte{
		"no private key":         acme.CertPEM(),
		"no certificate":         acme.KeyPEM(),
		"does not belong":        append(other.KeyPEM(), acme.CertPEM()...),
		"several keys":           slices.Concat(other.KeyPEM(), other.CertPEM(), acme.KeyPEM(), acme.CertPEM()),
		"damaged or cut off":     acme.KeyPEM()[:500],
		"no key or certificate":  []byte("just some words, really"),
		".pvk file is damaged":   []byte(pvkMagic + "short"),
		"a certificate request":  kit.Must(x509.CreateCertificateRequest(rand.Reader, new(x509.CertificateRequest), other.Key)),
		"it is empty":            nil,
		"neither RSA nor ECDSA":  kit.Party{Key: ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))}.KeyPEM(),
		"was not exported":       kit.Must(pkcs12.Modern.EncodeTrustStore(acme.Certificates, "")),
		"private key is damaged": bytes.ReplaceAll(acme.CertPEM(), []byte("CERTIFICATE"), []byte("PRIVATE KEY")),
	} {
		dir := t.TempDir()
		kit.Write(dir, "file", content)
		if _, err := open(dir, "", "file"); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAKeyOfAnotherKindIsNamedAloneAndPassedOverBesideOurs(t *testing.T) {
	for _, curve := range []string{"secp256k1", "brainpoolP256r1", "P-256 -pkeyopt ec_param_enc:explicit"} {
		dir := t.TempDir()
		kit.Write(dir, "none", nil)
		for _, command := range []string{
			"req -x509 -config none -subj /CN=Other -nodes -keyout key -out cert -newkey ec -pkeyopt ec_paramgen_curve:" + curve,
			"pkey -in key -traditional -aes256 -passout pass:secret -out sec1",
			"pkcs12 -export -inkey key -in cert -passout pass:secret -out p12",
		} {
			kit.Run(t, dir, "openssl", strings.Fields(command)...)
		}
		kit.Write(dir, "acme", append(acme.KeyPEM(), acme.CertPEM()...))
		kit.Write(dir, "all", slices.Concat(kit.Read(dir, "key"), kit.Read(dir, "cert"), kit.Read(dir, "acme")))
		for _, name := range []string{"key", "sec1", "p12"} {
			if _, err := open(dir, "secret", name); !errors.Is(err, errOtherKind) {
				t.Errorf("%s as %s gives %v", curve, name, err)
			}
		}
		key, err := open(dir, "", "all")
		wantAcme(t, key, err)
		kit.Write(dir, "bundle", append(kit.Read(dir, "cert"), issuer.CertPEM()...))
		if _, err := open(dir, "", "bundle"); !errors.Is(err, keys.ErrNoKey) { // on which an intermediate goes to its identity
			t.Errorf("a bundle with a certificate on %s gives %v", curve, err)
		}
	}
}

// samples returns the files that testdata/regenerate wrote, by name.
func samples() map[string][]byte {
	all := map[string][]byte{}
	for _, path := range kit.Must(filepath.Glob("testdata/*.*")) {
		all[filepath.Base(path)] = kit.Read(path)
	}
	return all
}

func TestFilesFromFirefoxGnuTLSAndKeytool(t *testing.T) {
	all := samples()
	if len(all) != 11 {
		t.Fatalf("there are %d samples", len(all))
	}
	for name, data := range all {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			password, special := map[string]string{"gnutls-null-password.p12": "", "keytool-cyrillic.jks": "пароль"}[name]
			if !special {
				password = "sample"
			}
			m, err := read(data, password)
			if err != nil {
				t.Fatal(err)
			}
			key, err := m.Unlock("")
			if err != nil || key.Check() != nil || len(key.Certificates) != 2 || key.Certificates[0].Subject.CommonName != "Acme Type" || m.Password != password {
				t.Fatalf("got %d certificates under %q, and %v", len(key.Certificates), m.Password, err)
			}
			if _, err := read(data, ""); password != "" && !errors.Is(err, keys.ErrPasswordNeeded) || !HoldsKey("testdata/"+name) {
				t.Errorf("no password gives %v", err)
			}
		})
	}
}

func TestAMACAsRFC9579MakesIt(t *testing.T) {
	data := kit.Must(pkcs12.Modern2026.Encode(acme.Key, acme.Cert(), acme.Certificates[1:], password))
	key, err := kit.Must(read(data, password)).Unlock("")
	wantAcme(t, key, err)
	if _, err := read(data, "wrong"); !errors.Is(err, keys.ErrWrongPassword) {
		t.Errorf("a wrong password gives %v", err)
	}
}

func TestAKeystoreSaysWhichPasswordIsWanted(t *testing.T) {
	data := kit.Read("testdata/keytool-key-password.jks")
	for password, says := range map[string]string{"of-the-store": "its key has another", "neither": "password is wrong"} {
		if _, err := read(data, password); !errors.Is(err, keys.ErrWrongPassword) || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gives %v", password, err)
		}
	}
}

func TestWhiteSpaceAfterAPasswordIsTriedWithAndWithout(t *testing.T) {
	for _, c := range []struct{ real, given string }{{"secret", "secret\n"}, {"secret", "secret \t\r\n"}, {"secret ", "secret "}, {"secret ", "secret \n"}} {
		m, err := read(kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), nil, c.real)), c.given)
		if err != nil || m.Password != c.real {
			t.Errorf("%q for %q gives %q and %v", c.given, c.real, m.Password, err)
		}
	}
}

func TestAmongSeveralKeys(t *testing.T) {
	both := func(p kit.Party) []byte { return append(p.KeyPEM(), p.CertPEM()...) }
	late := issuer.Issue("Acme Type", kit.Valid(-2*kit.Year, -kit.Year))
	early := issuer.Issue("Acme Type", kit.Valid(kit.Year, 2*kit.Year))
	twin := issuer.Issue("Acme Type")
	other := issuer.Issue("Other")
	key, err := kit.Must(read(slices.Concat(both(late), both(early), both(acme), both(acme), both(issuer)), "")).Unlock("")
	wantAcme(t, key, err)

	m := kit.Must(read(slices.Concat(both(twin), both(acme), both(other)), ""))
	for _, choice := range []string{"", "acme type", "nobody"} {
		var several keys.Several
		if _, err := m.Unlock(choice); !errors.As(err, &several) || !slices.ContainsFunc(several.Certificates, acme.Cert().Equal) {
			t.Errorf("%q gives %v", choice, err)
		}
	}
	key, err = m.Unlock(strings.ToLower(keys.ShortID(acme.Cert())))
	wantAcme(t, key, err)
	if !kit.Must(m.Unlock("OTHER")).Certificates[0].Equal(other.Cert()) {
		t.Error("a name does not choose")
	}
}

func TestEveryCutOffFileSaysSo(t *testing.T) {
	all := samples()
	for name, files := range kit.KeyForms(t, acme, "sample") {
		for _, file := range files {
			all[name+" "+filepath.Base(file)] = kit.Read(file)
		}
	}
	all["base64"] = base64.StdEncoding.AppendEncode(nil, all["nss.p12"])
	for name, data := range all {
		end := len(data) - 1
		if bytes.HasPrefix(data, []byte("-----BEGIN")) { // only a cut inside a block shows
			end = bytes.Index(data, []byte("-----END"))
		}
		for size := 30; size < end-2; size += 13 {
			if _, err := read(data[:size], "sample"); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Fatalf("%s cut to %d bytes gives %v", name, size, err)
			}
		}
	}
}

func TestDamageIsNotBlamedOnThePassword(t *testing.T) {
	data := kit.Must(pkcs12.Modern.Encode(acme.Key, acme.Cert(), nil, "secret"))
	data[len(data)/2] ^= 1
	if _, err := read(data, "secret"); !errors.Is(err, errDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestEndlessHashingIsRefusedAtOnce(t *testing.T) {
	salt := ber.Encode(ber.OctetString, []byte("8 bytes."))
	with := func(oid string, params ...[]byte) []byte {
		return ber.Encode(ber.Sequence, ber.MustOID(oid).Encode(), ber.Encode(ber.Sequence, params...))
	}
	pbes2 := func(derivation []byte) []byte {
		return with("1.2.840.113549.1.5.13", derivation, ber.Encode(ber.Sequence, ber.MustOID("1.2.840.113549.3.7").Encode(), salt))
	}
	key := func(algorithm []byte) []byte { return ber.Encode(ber.Sequence, algorithm, salt) }
	mac := ber.Encode(ber.Sequence, key(ber.Encode(ber.Sequence, oidSHA256.Encode())), salt, integer(maxRounds+1))
	for name, data := range map[string][]byte{
		"PBES1":  key(with("1.2.840.113549.1.5.3", salt, integer(maxRounds+1))),
		"RC2":    key(with("1.2.840.113549.1.12.1.6", salt, integer(1<<40))),
		"PBKDF2": key(pbes2(with("1.2.840.113549.1.5.12", salt, integer(-1<<62)))),
		"scrypt": key(pbes2(with("1.3.6.1.4.1.11591.4.11", salt, integer(1<<22), integer(1), integer(1)))),
		"MAC":    ber.Encode(ber.Sequence, integer(3), plainSafe(), mac),
	} {
		if _, err := read(data, "secret"); !errors.Is(err, errRounds) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	o := newOpener("secret")
	opens := func(spelling) bool { return true }
	if first, second := o.try(maxRounds, opens), o.try(1, opens); first != nil || !errors.Is(second, errRounds) {
		t.Errorf("the parts of one file give %v, then %v", first, second)
	}
}

func FuzzKeyFile(f *testing.F) {
	for _, files := range kit.KeyForms(f, issuer.IssueTo(kit.RSAKey(), "Acme"), "sample") {
		f.Add(kit.Read(files[0]))
	}
	for _, data := range samples() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var m Material
		o := newOpener("sample")
		o.rounds = maxRounds - 10_000 // the time is for parsing
		err := m.add(data, o)
		if err == nil && len(m.Keys)+len(m.Certificates) == 0 {
			t.Fatal("no error and nothing read")
		}
		if err == nil {
			_, err = m.Unlock("")
		}
		for _, library := range []string{"asn1:", "x509:", "pkcs12:", "pkcs7:", "pkcs8:", "crypto/"} {
			if err != nil && strings.Contains(err.Error(), library) && !bytes.Contains(data, []byte(library)) {
				t.Fatalf("a library's words reach the user: %v", err)
			}
		}
	})
}
