package vault

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/base64"
	"net/http"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var issuer = kit.NewRoot("Root").Issue("CA", kit.CA)

func start(t *testing.T, p kit.Party) (*fake.Vault, keys.Source) {
	entra := fake.Isolate(t).Entra()
	server := entra.Vault(p)
	return server, keys.Source{Locator: server.Locator, Secret: entra.Token(fake.VaultResource)}
}

func TestEveryKindOfKeySignsWithEveryDigest(t *testing.T) {
	held := []crypto.Signer{kit.RSAKey()}
	for _, curve := range []elliptic.Curve{elliptic.P256(), elliptic.P384(), elliptic.P521()} {
		held = append(held, kit.Must(ecdsa.GenerateKey(curve, rand.Reader)))
	}
	for i, private := range held {
		server, source := start(t, issuer.IssueTo(private, "Acme Type"))
		source.Certificates = issuer.Certificates
		source.Locator = source.Locator + []string{"", "/", "/0a1b", "?tenant=acme.example"}[i]
		key := kit.Must(Kind.Unlock(t.Context(), source))
		for _, hash := range []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512} {
			fake.Says(t, fake.Sign(t.Context(), key, hash, 4), "")
		}
		if paid := server.Signatures.Load(); paid != 12 || len(key.Certificates) != 2 {
			t.Errorf("%d signatures were paid for, with a chain of %d", paid, len(key.Certificates))
		}
	}
}

func TestEachFailureSaysWhatToDo(t *testing.T) {
	acme := issuer.Issue("Acme Type")
	cer := `{"cer":"` + base64.StdEncoding.EncodeToString(acme.Cert().Raw) + `",`
	other := fake.Isolate(t).Serve(func(http.ResponseWriter, *http.Request) { t.Error("another host was asked") })
	forbidden := func(inner, message string) fake.Fault {
		return fake.Answer("/sign", -1, 403, `{"error":{"code":"Forbidden","message":"`+message+`","innererror":{"code":"`+inner+`"}}}`)
	}
	for name, c := range map[string]struct {
		fault fake.Fault
		want  string
	}{
		"throttled":            {fake.Answer("/sign", 3, 429, `{"error":{"code":"Throttled"}}`), ""},
		"disabled key":         {forbidden("KeyDisabled", "Operation sign is not allowed on a disabled key."), "the key is disabled"},
		"expired key":          {forbidden("", "Operation sign is not permitted on an expired key."), "renew the certificate"},
		"no role":              {forbidden("ForbiddenByRbac", `Caller is not authorized.\r\nCaller: appid=1`), "Crypto User"},
		"firewall":             {forbidden("ForbiddenByConnection", "Public network access is disabled."), "Networking"},
		"expired token":        {fake.Answer("/sign", -1, 401, ""), "may have expired"},
		"no such certificate":  {fake.Answer("/fonts/", -1, 404, ""), "no such certificate"},
		"pending certificate":  {fake.Answer("/fonts/", -1, 200, `{}`), "merge its answer"},
		"disabled certificate": {fake.Answer("/fonts/", -1, 200, cer+`"kid":"x","attributes":{"enabled":false}}`), "certificate is disabled"},
		"key at another host":  {fake.Answer("/fonts/", -1, 200, cer+`"kid":"`+other.URL+`/keys/fonts/0a1b"}`), "goes nowhere else"},
		"malformed":            {fake.Answer("/sign", -1, 200, `{"value":7}`), "can't be read"},
		"no signature":         {fake.Answer("/sign", -1, 200, `{}`), "does not match"},
		"false signature":      {fake.Answer("/sign", -1, 200, `{"value":"AQID"}`), "does not match"},
		"malformed challenge":  {fake.Answer("/sign", -1, 401, "", "WWW-Authenticate", `Bearer authorization="x", resource="y"`), "can't be read"},
	} {
		t.Run(name, func(t *testing.T) {
			server, source := start(t, acme)
			server.Break(c.fault)
			fake.Says(t, fake.Try(t.Context(), Kind, source), c.want)
		})
	}
}

func TestAChallengeGetsNoTokenForAnotherService(t *testing.T) {
	entra := fake.Isolate(t).Entra()
	entra.Browser(true)
	server := entra.Vault(issuer.Issue("Acme Type"))
	server.Break(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Header.Get("Authorization") != "" {
			return false // the stand-in then takes only a vault's token
		}
		w.Header().Set("WWW-Authenticate", `Bearer authorization="`+entra.URL+`/acme.example", resource="`+entra.URL+`"`)
		w.WriteHeader(http.StatusUnauthorized)
		return true
	})
	fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: server.Locator, Interactive: true}), "")
	if grants := entra.Grants(); grants[0] != "acme.example authorization_code" {
		t.Errorf("the vault's own tenant was not signed in to: %q", grants)
	}
}
