package azure

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/Azure/azure-sdk-for-go/sdk/azcore"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/policy"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/runtime"
	"github.com/Azure/azure-sdk-for-go/sdk/azidentity"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
)

// signInTimeout leaves time to find a password and a second factor.
const signInTimeout = 5 * time.Minute

// credential gets tokens for one service, from the first source that gives one.
// Tokens stay in memory, and Azure's library asks for the next before one expires.
type credential struct {
	resource, tenant string
	client           service.Client

	// failure is why a request for a token failed. The library keeps only a text.
	failure atomic.Pointer[error]

	mu      sync.Mutex
	sources []source // only the one that served, once one has
}

func newCredential(resource, tenant string, given keys.Source, client service.Client) (c *credential, err error) {
	c = &credential{resource: resource, tenant: cmp.Or(tenant, os.Getenv("AZURE_TENANT_ID")), client: client}
	c.sources, err = c.chooseSources(given)
	return c, err
}

// GetToken ignores the scope that a server's challenge asks for, so that no host
// is given a token for another of the user's services.
func (c *credential) GetToken(ctx context.Context, options policy.TokenRequestOptions) (azcore.AccessToken, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	ctx, cancel := context.WithTimeout(ctx, signInTimeout)
	defer cancel()
	options.Scopes = []string{c.resource + "/.default"}
	if c.tenant != "" {
		options.TenantID = ""
	}
	var problem error
	for i, s := range c.sources {
		c.failure.Store(nil)
		token, err := s.GetToken(ctx, options)
		if err == nil {
			c.sources = c.sources[i : i+1]
			return token, nil
		}
		problem = service.Problemf("signing in to Azure with %s failed; %s (%s)", s.name, s.remedy, c.reason(ctx, err))
		if ctx.Err() != nil {
			break
		}
	}
	return azcore.AccessToken{}, problem
}

// whenRejected names what a service turned down, and what to do about it.
func (c *credential) whenRejected() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.sources[0]
	if _, given := s.TokenCredential.(givenToken); given {
		return s.name + ", which may have expired; " + s.remedy
	}
	return "the sign-in with " + s.name + ", which may have expired or be for another tenant; " + s.remedy
}

// reason finds the one line that matters in the library's page of text.
func (c *credential) reason(ctx context.Context, err error) string {
	failed, _ := errors.AsType[*azidentity.AuthenticationFailedError](err)
	switch failure := c.failure.Load(); {
	case ctx.Err() != nil:
		return "it was not finished in time"
	case failed != nil && failed.RawResponse != nil:
		var answer struct {
			Description string `json:"error_description"`
		}
		if body, err := runtime.Payload(failed.RawResponse); err == nil {
			_ = json.Unmarshal(body, &answer) // otherwise the status must do
		}
		if secret := os.Getenv("AZURE_CLIENT_SECRET"); secret != "" {
			answer.Description = strings.ReplaceAll(answer.Description, secret, "[secret]")
		}
		description, _, _ := strings.Cut(answer.Description, " Trace ID:")
		return service.Refusal{Status: failed.RawResponse.StatusCode, Message: description}.Error()
	case failure != nil:
		return (*failure).Error()
	case strings.Contains(err.Error(), "json decode error"): // its text quotes the answer, token and all
		return "the answer can't be read"
	}
	_, said, _ := strings.Cut(err.Error(), "Credential: ")
	said, _, _ = strings.Cut(cmp.Or(said, "the answer can't be read"), "To troubleshoot")
	return service.Quote(said)
}

// Do makes the library's requests for tokens.
func (c *credential) Do(request *http.Request) (*http.Response, error) {
	response, err := c.client.Do(request)
	if err != nil {
		return nil, c.note(err)
	}
	return response, nil
}

func (c *credential) note(err error) error {
	c.failure.Store(&err)
	return final{err}
}

// final keeps the library from trying a dead address for ten seconds more.
type final struct{ error }

func (final) NonRetriable() {}
