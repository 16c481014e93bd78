package artifact

import (
	"cmp"
	"context"
	"crypto/x509"
	"encoding/json"
	"errors"
	"net/http"
	"path"
	"strings"
	"time"

	"github.com/Azure/azure-sdk-for-go/sdk/azcore/policy"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/runtime"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/app/internal/identity/service/azure"
	"github.com/fontseal/fontseal/internal/fetch"
)

const (
	apiVersion = "2024-06-15"

	// Polls start this far apart, and slow to the second figure.
	firstPoll, slowestPoll = 50 * time.Millisecond, time.Second

	// slowSignature is when the user is told whom we are waiting for.
	slowSignature = 3 * time.Second

	// pollLimit is when a signature is given up.
	pollLimit = time.Minute
)

// client speaks the protocol.
type client struct {
	*azure.Connection
	address  azure.Address
	pipeline runtime.Pipeline
}

func newClient(connection *azure.Connection, address azure.Address) client {
	bearer := runtime.NewBearerTokenPolicy(connection.Credential, nil, nil)
	return client{connection, address, runtime.NewPipeline("fontseal", "v1", runtime.PipelineOptions{PerRetry: []policy.Policy{bearer}}, &connection.Options)}
}

// operation is the state of one signature. The preview of the service named its
// ID differently, and did not nest the result.
type operation struct {
	ID, OperationID string
	Status          string
	Error           *azure.Fault
	Result          *result
	result
}

type result struct {
	Signature          []byte
	SigningCertificate string
}

type payload struct {
	Algorithm string `json:"signatureAlgorithm"`
	Digest    []byte `json:"digest"`
}

// send makes a request under the profile's path: a POST if there is a payload.
func (c client) send(ctx context.Context, suffix string, sent *payload) (body []byte, header http.Header, err error) {
	method := http.MethodGet
	if sent != nil {
		method = http.MethodPost
	}
	profile := "/codesigningaccounts/" + c.address.Path[0] + "/certificateprofiles/" + c.address.Path[1]
	request, err := runtime.NewRequest(ctx, method, c.address.Endpoint()+profile+suffix+"?api-version="+apiVersion)
	if err == nil && sent != nil {
		err = runtime.MarshalAsJSON(request, sent)
	}
	if err != nil {
		return nil, nil, err
	}
	response, err := c.pipeline.Do(request)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if !runtime.HasStatusCode(response, http.StatusOK, http.StatusAccepted) {
		return nil, nil, runtime.NewResponseError(response)
	}
	body, err = runtime.Payload(response)
	return body, response.Header, err
}

// certificates returns the profile's present chain, which costs no signature.
func (c client) certificates(ctx context.Context) (chain []*x509.Certificate, err error) {
	err = c.Ask(ctx, func() error {
		body, _, err := c.send(ctx, "/sign/certchain", nil)
		if err == nil {
			chain, err = readChain(body)
		}
		return err
	})
	return chain, err
}

// sign submits a digest, and polls until the service has dealt with it.
func (c client) sign(ctx context.Context, algorithm string, digest []byte) (result, error) {
	var (
		state  operation
		header http.Header
	)
	exchange := func(suffix string, sent *payload) func() error {
		return func() (err error) {
			var body []byte
			if body, header, err = c.send(ctx, suffix, sent); err != nil || len(body) == 0 && sent != nil {
				return err
			}
			return json.Unmarshal(body, &state)
		}
	}
	if err := c.Spend(ctx, exchange(":sign", &payload{algorithm, digest})); err != nil {
		return result{}, err
	}
	// Only the ID is taken from Operation-Location, which might name another host.
	location, _, _ := strings.Cut(header.Get("Operation-Location"), "?")
	id := cmp.Or(state.ID, state.OperationID, path.Base(location))
	started := time.Now()
	told := false
	for pause := firstPoll; ; pause = min(pause*3/2, slowestPoll) {
		signed := *cmp.Or(state.Result, &state.result)
		waited := time.Since(started)
		switch status := strings.ToLower(state.Status); {
		case status == "succeeded" && len(signed.Signature) > 0:
			return signed, nil
		case status == "failed" || status == "canceled":
			refusal := state.Error.Refusal()
			refusal.Code = cmp.Or(refusal.Code, state.Status)
			return result{}, c.Explain(ctx, refusal)
		case !azure.IsName(id) || status == "succeeded" && pause > firstPoll: // the first answer may leave the result to a poll
			return result{}, c.Explain(ctx, errors.New("incomplete answer"))
		case waited > pollLimit:
			return result{}, errors.New("no signature came from " + name + " within a minute; try again later")
		case waited > slowSignature && !told:
			told = true
			keys.Notify(ctx, "waiting for "+name)
			defer keys.Notify(ctx, "")
		}
		if err := service.Sleep(ctx, max(pause, min(fetch.RetryAfter(header.Get("Retry-After")), pollLimit))); err != nil {
			return result{}, err
		}
		if err := c.Ask(ctx, exchange("/sign/"+id, nil)); err != nil {
			return result{}, err
		}
	}
}
