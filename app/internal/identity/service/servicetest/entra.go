package servicetest

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// The made-up application that Entra knows.
const (
	Tenant       = "11111111-2222-3333-4444-555555555555"
	ClientID     = "66666666-7777-8888-9999-000000000000"
	ClientSecret = "made-up~client-secret"
	Assertion    = "made-up.federated.assertion"
	JobToken     = "made-up-job-token"
)

// Entra is Microsoft's sign-in service, by OAuth 2.0.
type Entra struct {
	*Server
	world *World

	mu        sync.Mutex
	life      time.Duration
	resources map[string]string // by token
	grants    []string
	client    string
}

// Entra starts one, and makes it the authority that Azure's library turns to.
func (w *World) Entra() *Entra {
	e := &Entra{world: w, life: time.Hour, resources: map[string]string{}}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{tenant}/v2.0/.well-known/openid-configuration", func(w http.ResponseWriter, r *http.Request) {
		base := "https://" + r.Host + "/" + r.PathValue("tenant")
		reply(w, http.StatusOK, object{"issuer": base + "/v2.0", "authorization_endpoint": base + "/oauth2/v2.0/authorize", "token_endpoint": base + "/oauth2/v2.0/token"})
	})
	routes.HandleFunc("POST /{tenant}/oauth2/v2.0/token", e.grant)
	e.Server = w.Serve(routes.ServeHTTP)
	w.t.Setenv("AZURE_AUTHORITY_HOST", e.URL)
	return e
}

// Token returns a new access token for a resource.
func (e *Entra) Token(resource string) string {
	e.mu.Lock()
	defer e.mu.Unlock()
	token := "token-" + rand.Text()
	e.resources[token] = resource
	return token
}

// Revoke ends every token that has been given.
func (e *Entra) Revoke() {
	e.mu.Lock()
	defer e.mu.Unlock()
	clear(e.resources)
}

// SetLife sets how long tokens are said to last.
func (e *Entra) SetLife(life time.Duration) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.life = life
}

// Grants lists what has been granted, each as "TENANT GRANT_TYPE".
func (e *Entra) Grants() []string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.grants)
}

// LastClient is the ID of the application that was last granted a token.
func (e *Entra) LastClient() string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.client
}

func (e *Entra) grant(w http.ResponseWriter, r *http.Request) {
	encode := base64.RawURLEncoding.EncodeToString
	kind := r.FormValue("grant_type")
	challenge := sha256.Sum256([]byte(r.FormValue("code_verifier")))
	good := map[string]bool{
		"client_credentials": r.FormValue("client_id") == ClientID && (r.FormValue("client_secret") == ClientSecret || r.FormValue("client_assertion") == Assertion),
		"authorization_code": r.FormValue("code") == encode(challenge[:]),
		"refresh_token":      r.FormValue("refresh_token") == "made-up-refresh-token",
	}
	if !good[kind] {
		reply(w, http.StatusUnauthorized, object{
			"error": "invalid_client", "error_description": "AADSTS7000215: Invalid client secret provided: " + r.FormValue("client_secret") + ". Trace ID: 1",
		})
		return
	}
	scope, _, _ := strings.Cut(r.FormValue("scope"), " ")
	answer := object{"token_type": "Bearer", "access_token": e.Token(strings.TrimSuffix(scope, "/.default"))}
	if kind != "client_credentials" {
		answer["refresh_token"] = "made-up-refresh-token"
		answer["client_info"] = encode([]byte(`{"uid":"designer","utid":"` + Tenant + `"}`))
		answer["id_token"] = "e30." + encode([]byte(`{"aud":"a","iss":"`+e.URL+`","oid":"designer","tid":"`+Tenant+`","preferred_username":"designer@example.com"}`)) + ".e30"
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	answer["expires_in"] = int(e.life.Seconds())
	e.grants = append(e.grants, r.PathValue("tenant")+" "+kind)
	e.client = r.FormValue("client_id")
	reply(w, http.StatusOK, answer)
}

// admits answers 401 with a challenge, as Key Vault does, unless the request has
// a token for the resource.
func (e *Entra) admits(w http.ResponseWriter, r *http.Request, resource string) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.resources[strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")] == resource {
		return true
	}
	w.Header().Set("WWW-Authenticate", `Bearer authorization="`+e.URL+"/"+Tenant+`", resource="`+resource+`"`)
	fail(w, http.StatusUnauthorized, "Unauthorized", "Not a valid token: "+r.Header.Get("Authorization"))
	return false
}

func fail(w http.ResponseWriter, status int, code, message string) {
	reply(w, status, object{"error": object{"code": code, "message": message}})
}

// GitHub makes the test a job of GitHub Actions, whose runner vouches for the
// holder of JobToken.
func (w *World) GitHub(given string) {
	runner := w.Serve(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") == "Bearer "+JobToken && r.FormValue("audience") == "api://AzureADTokenExchange" && r.FormValue("api-version") == "2.0" {
			reply(w, http.StatusOK, object{"value": Assertion})
		}
	})
	w.t.Setenv("ACTIONS_ID_TOKEN_REQUEST_URL", runner.URL+"/idtoken?api-version=2.0")
	w.t.Setenv("ACTIONS_ID_TOKEN_REQUEST_TOKEN", given)
	w.t.Setenv("AZURE_TENANT_ID", Tenant)
	w.t.Setenv("AZURE_CLIENT_ID", ClientID)
}

// Browser makes the system's browser one in which the user signs in at once, or
// walks away.
func (e *Entra) Browser(signsIn bool) {
	t := e.world.t
	kit.NeedUnix(t, "a shell script for a browser")
	opened := filepath.Join(t.TempDir(), "opened")
	for _, name := range []string{"xdg-open", "open"} {
		e.world.Program(name, `printf %s "$1" > '`+opened+`.new' && mv '`+opened+`.new' '`+opened+`'`)
	}
	client := http.Client{Transport: http.DefaultTransport}
	go func() {
		for ; signsIn && t.Context().Err() == nil; time.Sleep(10 * time.Millisecond) {
			if address, err := os.ReadFile(opened); err == nil && os.Remove(opened) == nil {
				asked := kit.Must(url.Parse(string(address))).Query()
				// The code is the challenge, so that grant can check the proof for it.
				if page, err := client.PostForm(asked.Get("redirect_uri"), url.Values{"code": {asked.Get("code_challenge")}, "state": {asked.Get("state")}}); err == nil {
					_ = page.Body.Close()
				}
			}
		}
	}()
}
