package azure_test

import (
	"context"
	"crypto"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service/artifact"
	"github.com/fontseal/fontseal/app/internal/identity/service/azure"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	"github.com/fontseal/fontseal/app/internal/identity/service/vault"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var root = kit.NewRoot("Root")

type scene struct {
	*testing.T
	*fake.World
	entra  *fake.Entra
	server *fake.Artifact
	source keys.Source
}

func newScene(t *testing.T) *scene {
	s := &scene{T: t, World: fake.Isolate(t)}
	s.entra = s.Entra()
	s.server = s.entra.Artifact(root)
	s.server.Polls = 0
	s.source.Locator = s.server.Locator
	return s
}

func (s *scene) application(variable, value string) {
	s.Setenv("AZURE_TENANT_ID", fake.Tenant)
	s.Setenv("AZURE_CLIENT_ID", fake.ClientID)
	s.Setenv(variable, value)
}

func (s *scene) loggedInAz() {
	kit.NeedUnix(s.T, "a shell script for az")
	s.Program("az", fmt.Sprintf(`[ "$6" = %s ] && echo '{"accessToken":%q,"expires_on":%d}'`,
		fake.ArtifactResource, s.entra.Token(fake.ArtifactResource), time.Now().Add(time.Hour).Unix()))
}

func TestEachWayToSignIn(t *testing.T) {
	for name, c := range map[string]struct {
		set         func(*scene)
		grant, want string
	}{
		"a token":                     {set: func(s *scene) { s.source.Secret = s.entra.Token(fake.ArtifactResource) }},
		"a token in quotes":           {set: func(s *scene) { s.source.Secret = `"` + s.entra.Token(fake.ArtifactResource) + "\"\r\n" }},
		"a token for another service": {set: func(s *scene) { s.source.Secret = s.entra.Token(fake.VaultResource) }, want: "get a new one with “az account"},
		"a password for a token":      {set: func(s *scene) { s.source.Secret = "made-up pässword" }, want: "is none"},
		"a secret":                    {set: func(s *scene) { s.application("AZURE_CLIENT_SECRET", fake.ClientSecret) }, grant: fake.Tenant + " client_credentials"},
		"a wrong secret hides behind no other way": {set: func(s *scene) {
			s.loggedInAz()
			s.application("AZURE_CLIENT_SECRET", "made-up-wrong")
		}, want: "AADSTS7000215"},
		"a secret alone": {set: func(s *scene) { s.Setenv("AZURE_CLIENT_SECRET", fake.ClientSecret) }, want: "set both AZURE_TENANT_ID"},
		"an authority without TLS": {set: func(s *scene) {
			s.application("AZURE_CLIENT_SECRET", fake.ClientSecret)
			s.Setenv("AZURE_AUTHORITY_HOST", strings.Replace(s.entra.URL, "https", "http", 1))
		}, want: "without https"},
		"an authority's garbled answer": {set: func(s *scene) {
			s.application("AZURE_CLIENT_SECRET", fake.ClientSecret)
			s.entra.Break(func(w http.ResponseWriter, r *http.Request) bool {
				return r.Method == http.MethodPost && kit.Must(fmt.Fprint(w, `{"access_token":"token-1",`)) > 0
			})
		}, want: "can't be read"},
		"a certificate": {set: func(s *scene) {
			application := kit.Party{}.IssueTo(kit.RSAKey(), "Pipeline")
			s.application("AZURE_CLIENT_CERTIFICATE_PATH", kit.Write(s.TempDir(), "app.pem", append(application.KeyPEM(), application.CertPEM()...)))
			s.entra.Break(func(_ http.ResponseWriter, r *http.Request) bool {
				if strings.Count(r.FormValue("client_assertion"), ".") == 2 { // a JWT, which is the library's work
					r.Form.Set("client_assertion", fake.Assertion)
				}
				return false
			})
		}, grant: fake.Tenant + " client_credentials"},
		"a federated token's file": {set: func(s *scene) {
			s.application("AZURE_FEDERATED_TOKEN_FILE", kit.Write(s.TempDir(), "token", []byte(fake.Assertion)))
		}, grant: fake.Tenant + " client_credentials"},
		"GitHub":                    {set: func(s *scene) { s.GitHub(fake.JobToken) }, grant: fake.Tenant + " client_credentials"},
		"GitHub without permission": {set: func(s *scene) { s.GitHub("") }, want: "id-token: write"},
		"GitHub without TLS": {set: func(s *scene) {
			s.application("ACTIONS_ID_TOKEN_REQUEST_URL", strings.Replace(s.entra.URL, "https", "http", 1))
		}, want: "not an https address"},
		"az":            {set: (*scene).loggedInAz},
		"az logged out": {set: func(*scene) {}, want: "run “az login”"},
		"nothing":       {set: func(s *scene) { s.Setenv("PATH", s.TempDir()) }, want: "you are not signed in"},
		"the browser": {set: func(s *scene) {
			s.entra.Browser(true)
			s.source.Interactive = true
		}, grant: "organizations authorization_code"},
		"the browser, with a tenant": {set: func(s *scene) {
			s.entra.Browser(true)
			s.source.Interactive = true
			s.source.Locator = s.source.Locator + "?tenant=" + fake.Tenant
		}, grant: fake.Tenant + " authorization_code"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t)
			c.set(s)
			fake.Says(t, fake.Try(t.Context(), artifact.Kind, s.source), c.want)
			if got := strings.Join(s.entra.Grants(), ", "); got != c.grant {
				t.Errorf("Entra granted %q, want %q", got, c.grant)
			}
		})
	}
}

func TestTheBrowserSignsInToTheNamedApplicationOrSaysWhose(t *testing.T) {
	const azureCLI = "04b07795-8ddb-461a-bbee-02f9e1bf7b46"
	for _, c := range []struct{ named, client, notice string }{
		{fake.ClientID, fake.ClientID, "the application that AZURE_CLIENT_ID names"},
		{"", azureCLI, "Microsoft's own application “Azure CLI”"},
	} {
		t.Run(c.client, func(t *testing.T) {
			s := newScene(t)
			s.entra.Browser(true)
			s.Setenv("AZURE_CLIENT_ID", c.named)
			var notices string
			ctx := keys.WithNotices(t.Context(), func(notice string) { notices += notice })
			kit.Must(artifact.Kind.Unlock(ctx, keys.Source{Locator: s.source.Locator, Interactive: true})).Close()
			if got := s.entra.LastClient(); got != c.client || !strings.Contains(notices, c.notice) {
				t.Errorf("signed in to %s, saying %q", got, notices)
			}
		})
	}
}

// Connect makes no request, so nothing is tried even if this refusal goes missing.
func TestARegionIsNotLearnedFromTheMetadataAddress(t *testing.T) {
	for _, variable := range []string{"AZURE_REGIONAL_AUTHORITY_NAME", "MSAL_FORCE_REGION"} {
		s := newScene(t)
		s.application("AZURE_CLIENT_SECRET", fake.ClientSecret)
		s.Setenv(variable, "TryAutoDetect")
		_, err := azure.Service{}.Connect(azure.Address{}, keys.Source{})
		fake.Says(t, err, variable+" asks to learn the region")
	}
}

func TestATokenIsRenewedBeforeItIsRefused(t *testing.T) {
	for renewal, set := range map[string]func(*scene){
		"client_credentials": func(s *scene) { s.GitHub(fake.JobToken) },
		"refresh_token":      func(s *scene) { s.entra.Browser(true) },
	} {
		t.Run(renewal, func(t *testing.T) {
			s := newScene(t)
			set(s)
			s.entra.SetLife(time.Second)
			key := kit.Must(artifact.Kind.Unlock(t.Context(), keys.Source{Locator: s.source.Locator, Interactive: true}))
			before := len(s.entra.Grants())
			time.Sleep(1100 * time.Millisecond)
			fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), "")
			if since := s.entra.Grants()[before:]; len(since) == 0 || slices.ContainsFunc(since, func(g string) bool { return !strings.HasSuffix(g, renewal) }) {
				t.Errorf("the renewals were %q", since)
			}
		})
	}
}

func TestARefusedTokenIsReplaced(t *testing.T) {
	s := newScene(t)
	s.loggedInAz()
	key := kit.Must(artifact.Kind.Unlock(t.Context(), s.source))
	s.entra.Revoke()
	s.loggedInAz()
	fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), "")
}

func TestCancelEndsTheWaitForTheBrowser(t *testing.T) {
	s := newScene(t)
	s.entra.Browser(false)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	ctx = keys.WithNotices(ctx, func(notice string) {
		if strings.Contains(notice, "in your browser") {
			cancel()
		}
	})
	if _, err := artifact.Kind.Unlock(ctx, keys.Source{Locator: s.source.Locator, Interactive: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestABadAddressIsRefusedBeforeAnyRequest(t *testing.T) {
	s := newScene(t)
	host := strings.TrimPrefix(s.server.URL, "https://")
	for address, want := range map[string]string{
		"":                                     "must start with https://",
		"http://" + host + "/a/b":              "must start with https://",
		"https://me:made-up@" + host + "/a/b":  "must not hold",
		"https://" + host + "/a/b?sig=made-up": "only ?tenant=ID",
		"https://" + host + "/a/b?tenant=a/b":  "the tenant must be",
		"https://" + host + "/a/../b":          "part 2",
		"https://" + host + "/a":               "as in https://",
	} {
		for _, kind := range []keys.Kind{artifact.Kind, vault.Kind} {
			fake.Says(t, fake.Try(t.Context(), kind, keys.Source{Locator: kind.Scheme + address, Secret: "token-1"}), want)
		}
	}
	if n := s.server.Requests.Load(); n > 0 {
		t.Errorf("%d requests were made", n)
	}
}
