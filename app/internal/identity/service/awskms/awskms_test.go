package awskms

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/json"
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	issuer = kit.NewRoot("Root").Issue("CA", kit.CA)
	acme   = issuer.Issue("Acme Type")
)

func TestAgainstLocalKMS(t *testing.T) {
	fake.LoopbackOnly(t, func() {
		parties := []kit.Party{issuer.IssueTo(kit.RSAKey(), "Acme Type")}
		for _, curve := range []elliptic.Curve{elliptic.P256(), elliptic.P384(), elliptic.P521()} {
			parties = append(parties, issuer.IssueTo(kit.Must(ecdsa.GenerateKey(curve, rand.Reader)), "Acme Type"))
		}
		held := fake.KMSKeys(parties...)
		endpoint := fake.Isolate(t).LocalKMS(held...)
		for _, k := range held {
			for named, hash := range map[string]crypto.Hash{k.ID: crypto.SHA256, k.Alias: crypto.SHA384, fake.KMSPrefix + "key/" + k.ID: crypto.SHA512} {
				key, err := Kind.Unlock(t.Context(), keys.Source{Locator: scheme + named, Certificates: k.Certificates})
				fake.Says(t, err, "")
				fake.Says(t, fake.Sign(t.Context(), key, hash, 2), "")
			}
		}

		try := func(named string, certs []*x509.Certificate) error {
			return fake.Try(t.Context(), Kind, keys.Source{Locator: scheme + named, Certificates: certs})
		}
		fake.Says(t, try("alias/none", held[0].Certificates), "no such key in the region eu-west-2")
		fake.Says(t, try("arn:aws:kms:us-east-1:111122223333:key/"+held[0].ID, held[0].Certificates), "no such key in the region us-east-1")
		fake.Says(t, try(held[0].Alias, held[1].Certificates), "check that the two are a pair")
		for i, c := range []struct{ operation, want string }{{"DisableKey", "is disabled"}, {"ScheduleKeyDeletion", "cancel its deletion"}} {
			request := kit.Must(http.NewRequest(http.MethodPost, endpoint, strings.NewReader(`{"KeyId":"`+held[i].ID+`"}`)))
			request.Header = http.Header{"X-Amz-Target": {"TrentService." + c.operation}, "Content-Type": {"application/json"}}
			kit.Check(kit.Must(http.DefaultClient.Do(request)).Body.Close()) //nolint:bodyclose // it is
			fake.Says(t, try(held[i].Alias, held[i].Certificates), c.want)
		}
	})
}

// serveKMS stands in where local-kms can't: it has no faults, no TLS and no eye for credentials.
func serveKMS(world *fake.World, others http.HandlerFunc) *fake.Server {
	server := world.Serve(func(w http.ResponseWriter, r *http.Request) {
		var message struct{ Message, PublicKey, Signature []byte }
		switch r.Header.Get("X-Amz-Target") {
		case "TrentService.GetPublicKey":
			message.PublicKey = acme.Cert().RawSubjectPublicKeyInfo
		case "TrentService.Sign":
			kit.Check(json.NewDecoder(r.Body).Decode(&message))
			message.Signature = kit.Must(acme.Key.Sign(rand.Reader, message.Message, crypto.SHA256))
		default:
			others(w, r)
			return
		}
		kit.Check(json.NewEncoder(w).Encode(message))
	})
	world.SignInToAWS(server.URL)
	return server
}

func TestEachFailureSaysWhatToDo(t *testing.T) {
	refuse := func(times int64, code string) fake.Fault {
		return fake.Answer(".Sign", times, 400, `{"__type":"`+code+`","message":"No."}`)
	}
	for name, c := range map[string]struct {
		fault fake.Fault
		want  string
	}{
		"throttled":       {refuse(3, "ThrottlingException"), ""},
		"a passing fault": {fake.Answer(".Sign", 1, 500, `{"__type":"KMSInternalException"}`), ""},
		"refused":         {refuse(-1, "AccessDeniedException"), "kms:Sign on the key (400: AccessDeniedException: No)"},
		"expired":         {refuse(-1, "ExpiredTokenException"), "have expired; sign in again"},
		"unknown":         {refuse(-1, "UnrecognizedClientException"), "check the access key"},
		"over quota":      {refuse(-1, "LimitExceededException"), "Service Quotas"},
		"a gateway":       {fake.Answer(".Sign", -1, 502, "<html>"), "a fault of its own; try again later (502)"},
		"for encryption":  {fake.Answer("PublicKey", -1, 200, `{"KeyUsage":"ENCRYPT_DECRYPT"}`), "SIGN_VERIFY"},
		"no public key":   {fake.Answer("PublicKey", -1, 200, `{}`), "gave no key"},
		"malformed":       {fake.Answer(".Sign", -1, 200, `{"Signature":`), "can't be read"},
		"false signature": {fake.Answer(".Sign", -1, 200, `{"Signature":"AQID"}`), "does not match"},
	} {
		t.Run(name, func(t *testing.T) {
			serveKMS(fake.Isolate(t), http.NotFound).Break(c.fault)
			fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: "aws-kms:alias/fonts", Certificates: acme.Certificates}), c.want)
		})
	}
}

func TestTheLocatorKeepsTheRegionAndNeedsACertificate(t *testing.T) {
	serveKMS(fake.Isolate(t), http.NotFound)
	for given, want := range map[string]string{
		"AWS-KMS:alias/fonts":                       "aws-kms:alias/fonts?region=eu-west-2",
		"aws-kms:alias/fonts?region=us-east-1":      "aws-kms:alias/fonts?region=us-east-1",
		"aws-kms:" + fake.KMSPrefix + "alias/fonts": "aws-kms:" + fake.KMSPrefix + "alias/fonts",
	} {
		if got := kit.Must(Kind.Unlock(t.Context(), keys.Source{Locator: given, Certificates: acme.Certificates})).Locator(); got != want {
			t.Errorf("%s is stored as %s", given, got)
		}
	}
	fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: "aws-kms:"}), "name the key")
	fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: "aws-kms:alias/fonts?secret=made-up"}), "only ?region")
	if _, err := Kind.Unlock(t.Context(), keys.Source{Locator: "aws-kms:alias/fonts"}); !errors.Is(err, keys.ErrNoCertificate) {
		t.Errorf("got %v", err)
	}
}
