package artifact

import (
	"context"
	"crypto"
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.mozilla.org/pkcs7"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var root = kit.NewRoot("Identity Verification Root")

func start(t *testing.T) (*fake.Artifact, keys.Source) {
	entra := fake.Isolate(t).Entra()
	server := entra.Artifact(root)
	return server, keys.Source{Locator: server.Locator, Secret: entra.Token(fake.ArtifactResource)}
}

func wantSignatures(t *testing.T, server *fake.Artifact, want int64) {
	t.Helper()
	if got := server.Signatures.Load(); got != want {
		t.Errorf("%d signatures were paid for, want %d", got, want)
	}
}

func TestBothDialectsSignWithEachDigestAndNoProbe(t *testing.T) {
	for _, preview := range []bool{false, true} {
		server, source := start(t)
		server.Preview = preview
		key := kit.Must(Kind.Unlock(t.Context(), source))
		wantSignatures(t, server, 0)
		for _, hash := range []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512} {
			fake.Says(t, fake.Sign(t.Context(), key, hash, 2), "")
		}
		wantSignatures(t, server, 6)
	}
}

func TestANewKeyInMidBatchCostsNoExtraSignature(t *testing.T) {
	server, source := start(t)
	server.RotateAt = 4
	key := kit.Must(Kind.Unlock(t.Context(), source))
	fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 10), "")
	wantSignatures(t, server, 10)
}

func TestAProfileThatBecomesAnotherSignersIsRefused(t *testing.T) {
	server, source := start(t)
	key := kit.Must(Kind.Unlock(t.Context(), source))
	server.Rotate("Acme Type GmbH", 1) // the same subscriber
	fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), "")
	server.Rotate("Other Foundry", 2)
	fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), "now signs as “Other Foundry”")
}

func TestAKeyLeftOpenFetchesItsCertificateAgain(t *testing.T) {
	server, source := start(t)
	held := kit.Must(open(t.Context(), source))
	kit.Must(held.Signer(t.Context()))
	today := server.Rotate("Acme Type", 1)
	held.(*key).fetched = time.Now().Add(-24 * time.Hour)
	if chain := kit.Must(held.Signer(t.Context())).Certificates; !chain[0].Equal(today.Cert()) || !chain[len(chain)-1].Equal(root.Cert()) {
		t.Error("the chain does not run from today's certificate to the root")
	}
}

func TestEachFailureSaysWhatToDo(t *testing.T) {
	const accepted = http.StatusAccepted
	for _, c := range []struct {
		name  string
		fault fake.Fault
		want  string
		paid  int64
	}{
		{"throttled for a while", fake.Answer(":sign", 3, 429, ""), "", 1},
		{"a passing fault", fake.Answer(":sign", 1, 500, ""), "", 1},
		{"a gateway's silence, before the chain", fake.Answer("certchain", 1, 504, ""), "", 1},
		{"a gateway's silence, which may have been paid for", fake.Answer(":sign", 1, 504, ""), "try again later (504)", 0},
		{"a fault", fake.Answer(":sign", -1, 502, "<html>"), "a fault of its own", 0},
		{"throttled for an hour", fake.Answer(":sign", -1, 429, "", "Retry-After", "3600"), "sign the rest later", 0},
		{"over quota", fake.Answer(":sign", -1, 429, `{"error":{"code":"QuotaExceeded","message":"No more."}}`), "quota at Azure Artifact Signing is used up", 0},
		{"wrong region", fake.Answer("certchain", -1, 403, ""), "the account's own region", 0},
		{"no role", fake.Answer(":sign", -1, 403, "", "x-ms-error-code", "Forbidden"), "Profile Signer” (403: Forbidden)", 0},
		{"expired token", fake.Answer(":sign", -1, 401, ""), "may have expired; get a new one", 0},
		{"disabled", fake.Answer(":sign", -1, 400, `{"errorDetail":{"code":"X","message":"The profile is Disabled"}}`), "is disabled; check", 0},
		{"invalid", fake.Answer(":sign", -1, 400, `{"title":"Validation errors occurred.","errors":{"a":["b"]}}`), "Validation errors", 0},
		{"failed", fake.Answer(":sign", -1, accepted, `{"id":"1","status":"Failed"}`), "did not sign; check", 0},
		{"failed with a reason", fake.Answer(":sign", -1, accepted, `{"id":"1","status":"Failed","error":{"error":{"code":"E","message":"Why"}}}`), "(E: Why)", 0},
		{"cancelled", fake.Answer(":sign", -1, accepted, `{"id":"1","status":"Canceled"}`), "(Canceled)", 0},
		{"a false signature", fake.Answer(":sign", -1, accepted, `{"id":"1","status":"Succeeded","result":{"signature":"AAAA"}}`), "does not match", 0},
		{"no ID", fake.Answer(":sign", -1, accepted, `{"status":"Running"}`), "can't be read", 0},
		{"a path for an ID", fake.Answer(":sign", -1, accepted, `{"id":"../x","status":"Running"}`), "can't be read", 0},
		{"cut-off JSON", fake.Answer(":sign", -1, accepted, `{"id":`), "can't be read", 0},
		{"no chain", fake.Answer("certchain", -1, 200, "<html>"), "can't be read", 0},
		{"too large", fake.Answer("certchain", -1, 200, strings.Repeat("A", 2<<20)), "larger than the limit", 0},
		{"a redirect", fake.Answer("certchain", -1, 307, "", "Location", "/elsewhere"), "redirects", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			server, source := start(t)
			server.Break(c.fault)
			fake.Says(t, fake.Try(t.Context(), Kind, source), c.want)
			wantSignatures(t, server, c.paid)
		})
	}
}

func TestALostAnswerRepeatsAPollButNeverASignature(t *testing.T) {
	for method, want := range map[string]string{http.MethodGet: "", http.MethodPost: "closed the connection"} {
		server, source := start(t)
		key := kit.Must(Kind.Unlock(t.Context(), source))
		var asked atomic.Int64
		server.Break(func(_ http.ResponseWriter, r *http.Request) bool {
			if r.Method == method && asked.Add(1) <= 2 {
				panic(http.ErrAbortHandler)
			}
			return false
		})
		fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), want)
		if method == http.MethodPost && asked.Load() != 1 {
			t.Errorf("the signature was asked for %d times", asked.Load())
		}
	}
}

func TestCancelEndsPollingAndWaiting(t *testing.T) {
	for notice, fault := range map[string]fake.Fault{
		"waiting for Azure Artifact Signing":                          nil,
		"waiting for Azure Artifact Signing, which asks to slow down": fake.Answer(":sign", -1, 429, "", "Retry-After", "100"),
	} {
		server, source := start(t)
		server.Polls = -1
		server.Break(fault)
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
		err := fake.Try(keys.WithNotices(ctx, func(said string) {
			if said == notice {
				cancel()
			}
		}), Kind, source)
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", notice, err)
		}
	}
}

func TestAChainIsReadInEveryCoat(t *testing.T) {
	signer := root.Issue("CA", kit.CA).Issue("Acme Type")
	der := kit.Must(pkcs7.DegenerateCertificate(slices.Concat(root.Cert().Raw, signer.Certificates[1].Raw, signer.Cert().Raw)))
	once := base64.StdEncoding.AppendEncode(nil, der)
	for name, data := range map[string][]byte{
		"DER": der, "base64": once, "base64 twice": base64.StdEncoding.AppendEncode(nil, once),
		"a JSON string": kit.Must(json.Marshal(der)), "PEM": append(root.CertPEM(), signer.CertPEM()...),
	} {
		if chain, err := readChain(data); err != nil || len(chain) != 3 || !chain[0].Equal(signer.Cert()) || !chain[2].Equal(root.Cert()) {
			t.Errorf("%s gives %d certificates, %v", name, len(chain), err)
		}
	}
	for _, data := range [][]byte{nil, root.CertPEM(), append(signer.CertPEM(), root.Issue("Another").CertPEM()...), der[:len(der)/2]} {
		if _, err := readChain(data); err == nil {
			t.Errorf("%.40q was taken for a chain", data)
		}
	}
}
