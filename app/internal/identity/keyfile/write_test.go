package keyfile

import (
	"slices"
	"strings"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestABackupReplacesOnlyOneOfTheSameKey(t *testing.T) {
	pfx := func(p kit.Party, password string) []byte {
		return kit.Must(pkcs12.Modern.Encode(p.Key, p.Cert(), nil, password))
	}
	b := Backup{cert: acme.Cert(), password: password}
	if !b.Replaces(pfx(acme, password)) {
		t.Error("an earlier backup is not known")
	}
	other := issuer.Issue("Acme Type")
	for name, old := range map[string][]byte{
		"another key":         pfx(other, password),
		"another certificate": pfx(issuer.IssueTo(acme.Key, "Acme Type Ltd"), password),
		"another password":    pfx(acme, "other"),
		"a key that strayed":  pfx(kit.Party{Key: other.Key, Certificates: acme.Certificates}, password),
		"no key":              kit.Must(pkcs12.Modern.EncodeTrustStore(acme.Certificates, password)),
		"the key as PEM":      slices.Concat(acme.KeyPEM(), acme.CertPEM()),
		"cut off":             pfx(acme, password)[:900],
	} {
		if b.Replaces(old) {
			t.Errorf("it would replace a file with %s", name)
		}
	}
	store := kit.Read("testdata/keytool.p12")
	if own := kit.Must(kit.Must(read(store, "sample")).Unlock("")); (Backup{cert: own.Certificates[0], password: "sample"}).Replaces(store) {
		t.Error("it would replace a keystore that has other keys too")
	}
}

func TestAPasswordThatABackupCannotHaveIsNamed(t *testing.T) {
	if _, err := NewBackup(dsig.Signer(acme), "key 🔑"); err == nil || !strings.Contains(err.Error(), "emoji") {
		t.Errorf("got %v", err)
	}
}
