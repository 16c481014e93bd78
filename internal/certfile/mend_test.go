package certfile

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	authority = kit.NewRoot("Root")
	sound     = authority.IssueTo(kit.RSAKey(), "Acme Type").Cert()
)

const serialAt, subjectAt, keyAt, extensionsAt = 1, 5, 6, 7

func withField(at int, field []byte) []byte {
	return authority.Resign(sound.Raw, func(fields [][]byte) [][]byte {
		fields[at] = field
		return fields
	})
}

func withExtension(oid string, flag, value []byte) []byte {
	all := kit.Parts(kit.Parts(kit.Parts(sound.RawTBSCertificate)[extensionsAt])[0])
	return withField(extensionsAt, kit.DER(0xA3, kit.DER(0x30, append(all, kit.DER(0x30, kit.OID(oid), flag, kit.DER(4, value)))...)))
}

func named(tag byte, name string) []byte {
	return withField(subjectAt, kit.DER(0x30, kit.DER(0x31, kit.DER(0x30, kit.OID("2.5.4.3"), kit.DER(tag, []byte(name))))))
}

type slip struct {
	der   []byte
	name  string
	limit bool // something that may have limited it was lost
}

func slips() map[string]slip {
	key := kit.Parts(sound.RawSubjectPublicKeyInfo)
	unsigned := kit.DER(0x30, kit.DER(2, kit.RSAKey().N.Bytes()), kit.DER(2, []byte{1, 0, 1}))
	policy := kit.DER(0x30, kit.OID("1.2.3"))
	return map[string]slip{
		"an indefinite length":     {withExtension("2.5.29.32", nil, slices.Concat([]byte{0x30, 0x80}, policy, []byte{0, 0})), "Acme Type", false},
		"a length that is long":    {withField(serialAt, []byte{2, 0x81, 1, 5}), "Acme Type", false},
		"a padded serial number":   {withField(serialAt, []byte{2, 2, 0, 5}), "Acme Type", false},
		"true written as 1":        {withExtension("2.5.29.32", []byte{1, 1, 1}, kit.DER(0x30, policy)), "Acme Type", false},
		"an @ in printable text":   {named(0x13, "a@b_c"), "a@b_c", false},
		"Latin-1 in UTF-8 text":    {named(0x0C, "Fonder\xEDa"), "Fondería", false},
		"four-byte text":           {named(0x1C, "\x00\x00\x00A\x00\x00\x04\x16"), "AЖ", false},
		"a key with no parameters": {withField(keyAt, kit.DER(0x30, kit.DER(0x30, kit.Parts(key[0])[0]), key[1])), "Acme Type", false},
		"a key with no sign":       {withField(keyAt, kit.DER(0x30, key[0], kit.DER(3, []byte{0}, unsigned))), "Acme Type", false},
		"an extension twice":       {withExtension("2.5.29.37", nil, kit.Usages(kit.UsageCode)), "Acme Type", false},
		"nonsense that is no rule": {withExtension("2.5.29.31", nil, []byte("nonsense")), "Acme Type", false},
		"critical nonsense":        {withExtension("2.5.29.31", []byte{1, 1, 0xFF}, []byte("nonsense")), "Acme Type", true},
		"unreadable constraints":   {withExtension("2.5.29.30", nil, []byte("nonsense")), "Acme Type", true},
		"two lists of usages":      {withExtension("2.5.29.37", nil, kit.Usages(kit.UsageWeb)), "Acme Type", true},
	}
}

func TestASlipInTheEncodingIsReadPast(t *testing.T) {
	for name, c := range slips() {
		t.Run(name, func(t *testing.T) {
			if _, err := x509.ParseCertificate(c.der); err == nil {
				t.Fatal("crypto/x509 reads it")
			}
			cert, err := Parse(c.der)
			if err != nil {
				t.Fatal(err)
			}
			key, _ := cert.PublicKey.(*rsa.PublicKey)
			if cert.Subject.CommonName != c.name || !key.Equal(kit.RSAKey().Public()) || !slices.Equal(cert.ExtKeyUsage, sound.ExtKeyUsage) ||
				len(cert.UnhandledCriticalExtensions) > 0 != c.limit {
				t.Errorf("got %q, for %v, with %v unhandled", cert.Subject.CommonName, cert.ExtKeyUsage, cert.UnhandledCriticalExtensions)
			}
			if err := cert.CheckSignatureFrom(authority.Cert()); err != nil || !bytes.Equal(cert.Raw, c.der) {
				t.Errorf("the signed bytes were not kept: %v", err)
			}
		})
	}
}

func FuzzCertificate(f *testing.F) {
	for _, c := range slips() {
		f.Add(c.der)
	}
	f.Fuzz(func(t *testing.T, der []byte) {
		if cert, err := Parse(der); err == nil && (!bytes.Equal(cert.Raw, der) || !bytes.Contains(der, cert.RawTBSCertificate) || !bytes.Contains(cert.RawTBSCertificate, cert.RawSubject)) {
			t.Fatal("the result speaks of other bytes")
		}
	})
}
