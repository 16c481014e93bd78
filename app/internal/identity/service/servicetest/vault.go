package servicetest

import (
	"crypto/ecdsa"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"net/http"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// VaultResource is whom a token for Key Vault is for.
const VaultResource = "https://vault.azure.net"

// Vault is Azure Key Vault with one certificate.
type Vault struct {
	*Server
	Locator string
}

// Vault starts one that holds a party's key and, like the real one, only the
// party's own certificate.
func (e *Entra) Vault(p kit.Party) *Vault {
	v := new(Vault)
	certificate := func(w http.ResponseWriter, r *http.Request) {
		reply(w, http.StatusOK, object{"cer": p.Cert().Raw, "kid": "https://" + r.Host + "/keys/fonts/0a1b", "attributes": object{"enabled": true}})
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /certificates/fonts/{$}", certificate)
	routes.HandleFunc("GET /certificates/fonts/0a1b", certificate)
	routes.HandleFunc("POST /keys/fonts/0a1b/sign", func(w http.ResponseWriter, r *http.Request) {
		var asked struct{ Alg, Value string }
		kit.Check(json.NewDecoder(r.Body).Decode(&asked))
		digest, _ := base64.RawURLEncoding.DecodeString(asked.Value)
		signature := signAsVault(p, asked.Alg, digest)
		if signature == nil {
			fail(w, http.StatusBadRequest, "BadParameter", "Key and signing algorithm are incompatible.")
			return
		}
		v.Signatures.Add(1)
		reply(w, http.StatusOK, object{"kid": "https://" + r.Host + "/keys/fonts/0a1b", "value": base64.RawURLEncoding.EncodeToString(signature)})
	})
	routes.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		fail(w, http.StatusNotFound, "CertificateNotFound", "A certificate with this name was not found in this key vault.")
	})
	v.Server = e.world.Serve(func(w http.ResponseWriter, r *http.Request) {
		if e.admits(w, r, VaultResource) {
			routes.ServeHTTP(w, r)
		}
	})
	v.Locator = "azure-vault:" + v.URL + "/certificates/fonts"
	return v
}

// signAsVault ties each curve to one algorithm, and gives ECDSA as r and s side by side.
func signAsVault(p kit.Party, algorithm string, digest []byte) []byte {
	hash := hashes[algorithm[2:]]
	key, isECDSA := p.Key.(*ecdsa.PrivateKey)
	switch {
	case hash == 0 || len(digest) != hash.Size():
	case !isECDSA && algorithm[:2] == "RS":
		return kit.Must(p.Key.Sign(rand.Reader, digest, hash))
	case isECDSA && algorithm == map[string]string{"P-256": "ES256", "P-384": "ES384", "P-521": "ES512"}[key.Params().Name]:
		r, s, err := ecdsa.Sign(rand.Reader, key, digest)
		kit.Check(err)
		size := (key.Params().BitSize + 7) / 8
		return append(r.FillBytes(make([]byte, size)), s.FillBytes(make([]byte, size))...)
	}
	return nil
}
