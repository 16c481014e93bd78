package azure

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/Azure/azure-sdk-for-go/sdk/azcore"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/policy"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/runtime"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/internal/fetch"
)

// Service describes one of Azure's signing services.
type Service struct {
	Name     string
	Resource string                       // whom a token is for, as in https://vault.azure.net
	Advise   func(service.Refusal) string // see service.NewSession
}

// Connection leads to the host that the user named, and to no other.
type Connection struct {
	*service.Session
	Credential azcore.TokenCredential
	Options    policy.ClientOptions

	client service.Client
}

// Connect chooses how to sign in. The first request then does so.
func (s Service) Connect(address Address, source keys.Source) (*Connection, error) {
	client := service.NewClient(source.Proxy, nil)
	credential, err := newCredential(s.Resource, address.Tenant, source, client)
	if err != nil {
		return nil, err
	}
	advise := func(r service.Refusal) string {
		if r.Status == http.StatusUnauthorized {
			return s.Name + " did not accept " + credential.whenRejected()
		}
		return s.Advise(r)
	}
	client.Host = address.Host
	return &Connection{
		Session:    service.NewSession(s.Name, advise),
		Credential: credential,
		// The session repeats requests, as it knows which are paid for.
		Options: policy.ClientOptions{Transport: client, Retry: policy.RetryOptions{MaxRetries: -1}},
		client:  client,
	}, nil
}

// Close ends the open connections.
func (c *Connection) Close() error {
	c.client.Close()
	return nil
}

// Ask is [service.Session.Ask] for a request through Azure's library.
func (c *Connection) Ask(ctx context.Context, request func() error) error {
	return c.Session.Ask(ctx, func() error { return attempt(request) })
}

// Spend is [service.Session.Spend] for a request through Azure's library.
func (c *Connection) Spend(ctx context.Context, request func() error) error {
	return c.Session.Spend(ctx, func() error { return attempt(request) })
}

// attempt repeats a request whose token was rejected: the library then gets a
// new one, as it must after the computer has slept.
func attempt(request func() error) (err error) {
	defer func() {
		if recover() != nil { // the library indexes past the end of an odd challenge
			err = errors.New("malformed answer")
		}
	}()
	for range 2 {
		err = request()
		failed, ok := errors.AsType[*azcore.ResponseError](err)
		if !ok {
			break
		}
		err = refusalIn(failed.RawResponse)
		if failed.StatusCode != http.StatusUnauthorized {
			break
		}
	}
	return err
}

// Fault is an error as Azure writes it, alone or within others.
type Fault struct {
	Code, Message string
	Title         string // in place of a message, where a request was malformed

	Error, ErrorDetail, InnerError *Fault
}

// Refusal gives the innermost code, which says the most, and the first message.
func (f *Fault) Refusal() (r service.Refusal) {
	for ; f != nil; f = cmp.Or(f.Error, f.ErrorDetail, f.InnerError) {
		r.Code = cmp.Or(f.Code, r.Code)
		r.Message = cmp.Or(r.Message, f.Message, f.Title)
	}
	return r
}

func refusalIn(response *http.Response) service.Refusal {
	var fault Fault
	if body, err := runtime.Payload(response); err == nil {
		_ = json.Unmarshal(body, &fault) // a 403 may have no body, and a gateway's is HTML
	}
	r := fault.Refusal()
	r.Status = response.StatusCode
	r.RetryAfter = fetch.RetryAfter(response.Header.Get("Retry-After"))
	r.Code = cmp.Or(r.Code, response.Header.Get("X-Ms-Error-Code"))
	return r
}
