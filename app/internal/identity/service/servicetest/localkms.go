package servicetest

import (
	"crypto/ecdsa"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The account that local-kms keeps its keys in.
const (
	Region    = "eu-west-2"
	KMSPrefix = "arn:aws:kms:" + Region + ":111122223333:"
)

// KMSKey is a key for LocalKMS to hold.
type KMSKey struct {
	ID, Alias string
	kit.Party
}

// KMSKeys gives each of a few parties' keys an ID and an alias.
func KMSKeys(parties ...kit.Party) (held []KMSKey) {
	for i, p := range parties {
		held = append(held, KMSKey{fmt.Sprint("ff275b92-0def-4dfc-b0f6-87c96b26c6c", i), fmt.Sprint("alias/fonts-", i), p})
	}
	return held
}

// LocalKMS runs that emulator, which is not ours, and points AWS's variables at
// it. It listens on every address, so the test must be in [LoopbackOnly].
func (w *World) LocalKMS(held ...KMSKey) (endpoint string) {
	const port = "4599" // free, in a network of the test's own
	t := w.t
	kit.Need(t, "local-kms")
	requireLoopbackOnly(t)
	seeds := map[string][]object{}
	aliases := []object{}
	for _, k := range held {
		kind := map[x509.PublicKeyAlgorithm]string{x509.RSA: "Rsa", x509.ECDSA: "Ecc"}[k.Cert().PublicKeyAlgorithm]
		seeds[kind] = append(seeds[kind], object{"Metadata": object{"KeyId": k.ID, "KeyUsage": "SIGN_VERIFY"}, "PrivateKeyPem": string(seedPEM(k.Party))})
		aliases = append(aliases, object{"AliasName": k.Alias, "TargetKeyId": k.ID})
	}
	folder := t.TempDir()
	seed := kit.Write(folder, "seed.yaml", kit.Must(json.Marshal(object{"Keys": object{"Asymmetric": seeds}, "Aliases": aliases}))) // JSON is YAML
	emulator := exec.CommandContext(t.Context(), "local-kms")
	emulator.Env = append(os.Environ(), "PORT="+port, "KMS_REGION="+Region, "KMS_SEED_PATH="+seed, "KMS_DATA_PATH="+folder+"/data")
	kit.Check(emulator.Start())
	t.Cleanup(func() { _ = emulator.Wait() })
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if connection, err := net.Dial("tcp", "127.0.0.1:"+port); err == nil {
			kit.Check(connection.Close())
			break
		} else if time.Now().After(deadline) {
			t.Fatal("local-kms did not start: ", err)
		}
	}
	endpoint = "http://127.0.0.1:" + port
	w.SignInToAWS(endpoint)
	return endpoint
}

// Before puts a server in front of an AWS endpoint, for the TLS, the count and the
// faults that local-kms lacks, and points AWS's variables at it.
func (w *World) Before(endpoint string) (s *Server) {
	relay := httputil.NewSingleHostReverseProxy(kit.Must(url.Parse(endpoint)))
	s = w.Serve(func(out http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Amz-Target") == "TrentService.Sign" {
			s.Signatures.Add(1)
		}
		relay.ServeHTTP(out, r)
	})
	w.SignInToAWS(s.URL)
	return s
}

// SignInToAWS sets AWS's usual variables, with made-up credentials.
func (w *World) SignInToAWS(endpoint string) {
	w.t.Setenv("AWS_ENDPOINT_URL", endpoint)
	w.t.Setenv("AWS_REGION", Region)
	w.t.Setenv("AWS_ACCESS_KEY_ID", "MADEUPKEYID")
	w.t.Setenv("AWS_SECRET_ACCESS_KEY", "made-up-secret")
}

// seedPEM is PKCS#8 for RSA, but SEC 1 for ECDSA.
func seedPEM(p kit.Party) []byte {
	if key, ok := p.Key.(*ecdsa.PrivateKey); ok {
		return pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: kit.Must(x509.MarshalECPrivateKey(key))})
	}
	return p.KeyPEM()
}

func requireLoopbackOnly(t *testing.T) {
	for _, device := range kit.Must(net.Interfaces()) {
		if device.Flags&net.FlagLoopback == 0 && device.Flags&net.FlagUp != 0 {
			t.Fatalf("the network has %s, and not only loopback", device.Name)
		}
	}
}
