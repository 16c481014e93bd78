package azure

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/Azure/azure-sdk-for-go/sdk/azcore"
	"github.com/Azure/azure-sdk-for-go/sdk/azcore/policy"
	"github.com/Azure/azure-sdk-for-go/sdk/azidentity"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/internal/hiddenconsole"
)

// source is one way to sign in.
type source struct {
	azcore.TokenCredential
	name   string // ends "signing in with"
	remedy string
}

// chooseSources returns the ways to try, in order. Each is named here: the
// library's default chain would also try the metadata address of a cloud machine.
// What a pipeline has set up stands alone, so that its failure is not hidden.
// Instance discovery is off, since it asks a host other than the chosen authority.
func (c *credential) chooseSources(given keys.Source) ([]source, error) {
	if given.Secret != "" {
		token, err := cleanToken(given.Secret)
		return []source{{token, "the access token that you gave", "get a new one with “az account get-access-token --resource " + c.resource + "”"}}, err
	}
	options := azcore.ClientOptions{Transport: c}
	s, err := c.fromEnvironment(options)
	if s.name != "" {
		if err != nil {
			return nil, errors.New("signing in to Azure with " + s.name + " is not set up: " + service.Quote(err.Error()))
		}
		return []source{s}, refuseRegionDetection()
	}
	var sources []source
	if _, err := exec.LookPath("az"); err == nil {
		hiddenconsole.Attach()
		az, err := azidentity.NewAzureCLICredential(&azidentity.AzureCLICredentialOptions{TenantID: c.tenant})
		if err != nil {
			return nil, errBadTenant
		}
		sources = append(sources, source{az, "the Azure CLI", "run “az login”"})
	}
	if given.Interactive {
		inBrowser, err := c.inBrowser(options)
		if err != nil {
			return nil, errBadTenant
		}
		sources = append(sources, inBrowser)
	}
	if len(sources) == 0 {
		return nil, errors.New("you are not signed in to Azure; run “az login”, give an access token as the password, " +
			"or set AZURE_TENANT_ID and AZURE_CLIENT_ID with AZURE_CLIENT_SECRET or GitHub's id-token permission")
	}
	return sources, nil
}

var errBadTenant = errors.New("AZURE_TENANT_ID must be a directory's ID or its domain name, and AZURE_AUTHORITY_HOST an https address")

// refuseRegionDetection checks the variable of Azure's library, and that of the
// library beneath it.
func refuseRegionDetection() error {
	for _, variable := range []string{"AZURE_REGIONAL_AUTHORITY_NAME", "MSAL_FORCE_REGION"} {
		if strings.EqualFold(os.Getenv(variable), "TryAutoDetect") {
			return errors.New(variable + " asks to learn the region from a metadata address, which FontSeal never contacts; name the region or unset it")
		}
	}
	return nil
}

// fromEnvironment returns a source without a name if no variable asks for one.
func (c *credential) fromEnvironment(options azcore.ClientOptions) (s source, err error) {
	const federated = "check AZURE_TENANT_ID, AZURE_CLIENT_ID and the application's federated credential"
	client := os.Getenv("AZURE_CLIENT_ID")
	switch {
	case os.Getenv("AZURE_CLIENT_SECRET") != "":
		s.name, s.remedy = "AZURE_CLIENT_SECRET", "check it, its expiry, AZURE_TENANT_ID and AZURE_CLIENT_ID"
		s.TokenCredential, err = azidentity.NewClientSecretCredential(c.tenant, client, os.Getenv(s.name),
			&azidentity.ClientSecretCredentialOptions{ClientOptions: options, DisableInstanceDiscovery: true})
	case os.Getenv("AZURE_CLIENT_CERTIFICATE_PATH") != "":
		s.name, s.remedy = "AZURE_CLIENT_CERTIFICATE_PATH", "check the certificate, AZURE_TENANT_ID and AZURE_CLIENT_ID"
		s.TokenCredential, err = azidentity.NewEnvironmentCredential(
			&azidentity.EnvironmentCredentialOptions{ClientOptions: options, DisableInstanceDiscovery: true})
	case os.Getenv("AZURE_FEDERATED_TOKEN_FILE") != "":
		s.name, s.remedy = "AZURE_FEDERATED_TOKEN_FILE", federated
		s.TokenCredential, err = azidentity.NewWorkloadIdentityCredential(
			&azidentity.WorkloadIdentityCredentialOptions{ClientOptions: options, TenantID: c.tenant, DisableInstanceDiscovery: true})
	case os.Getenv("ACTIONS_ID_TOKEN_REQUEST_URL") != "" && client != "":
		s.name, s.remedy = "GitHub's OIDC token", federated
		s.TokenCredential, err = azidentity.NewClientAssertionCredential(c.tenant, client, c.gitHubToken,
			&azidentity.ClientAssertionCredentialOptions{ClientOptions: options, DisableInstanceDiscovery: true})
	}
	if client == "" || c.tenant == "" {
		err = errors.New("set both AZURE_TENANT_ID and AZURE_CLIENT_ID")
	}
	return s, err
}

// gitHubToken asks the Actions runner to vouch for the job. Its tokens last only
// minutes, so each renewal gets a new one.
func (c *credential) gitHubToken(ctx context.Context) (string, error) {
	address, err := url.Parse(os.Getenv("ACTIONS_ID_TOKEN_REQUEST_URL"))
	if err != nil {
		return "", c.note(errors.New("ACTIONS_ID_TOKEN_REQUEST_URL is no address"))
	}
	query := address.Query()
	query.Set("audience", "api://AzureADTokenExchange")
	address.RawQuery = query.Encode()
	header := http.Header{"Authorization": {"Bearer " + os.Getenv("ACTIONS_ID_TOKEN_REQUEST_TOKEN")}}
	response, err := c.Do((&http.Request{Method: http.MethodGet, URL: address, Header: header}).WithContext(ctx))
	if err != nil {
		return "", err
	}
	defer func() { _ = response.Body.Close() }()
	var answer struct{ Value string }
	if json.NewDecoder(response.Body).Decode(&answer) != nil || answer.Value == "" {
		return "", c.note(errors.New("GitHub gave no token; the job needs the permission “id-token: write”"))
	}
	return answer.Value, nil
}

// givenToken is an access token that the user supplied, which can't be renewed.
type givenToken string

// cleanToken takes a token as az prints it, with or without quotes.
func cleanToken(secret string) (givenToken, error) {
	token := strings.TrimPrefix(strings.Trim(strings.TrimSpace(secret), `"`), "Bearer ")
	if token == "" || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' || r == '{' }) {
		return "", errors.New("the password is taken as an Azure access token, and is none; leave it out to sign in another way")
	}
	return givenToken(token), nil
}

func (t givenToken) GetToken(context.Context, policy.TokenRequestOptions) (azcore.AccessToken, error) {
	return azcore.AccessToken{Token: string(t), ExpiresOn: time.Now().Add(time.Hour)}, nil // the service is the judge
}

// inBrowser signs the user in to the application that AZURE_CLIENT_ID names. Without
// one, Azure's library uses Microsoft's own, that of the Azure CLI.
func (c *credential) inBrowser(options azcore.ClientOptions) (source, error) {
	client := os.Getenv("AZURE_CLIENT_ID")
	interactive, err := azidentity.NewInteractiveBrowserCredential(&azidentity.InteractiveBrowserCredentialOptions{
		ClientOptions:                  options,
		ClientID:                       client,
		TenantID:                       c.tenant,
		DisableInstanceDiscovery:       true,
		DisableAutomaticAuthentication: true,
	})
	application := "Microsoft's own application “Azure CLI”"
	remedy := "try again; a personal or guest account also needs its directory's tenant ID, " +
		"and where the directory blocks Microsoft's Azure CLI application, name your own in AZURE_CLIENT_ID" + service.FinderHint()
	if client != "" {
		application = "the application that AZURE_CLIENT_ID names"
		remedy = "try again; the application in AZURE_CLIENT_ID needs its directory's tenant ID, and http://localhost as a desktop redirect URI"
	}
	return source{browser{interactive, application}, "your browser", remedy}, err
}

// browser renews its token in silence for as long as Azure allows, and says so
// when it must open the browser.
type browser struct {
	*azidentity.InteractiveBrowserCredential
	application string // whose name the sign-in page shows
}

func (b browser) GetToken(ctx context.Context, options policy.TokenRequestOptions) (azcore.AccessToken, error) {
	token, err := b.InteractiveBrowserCredential.GetToken(ctx, options)
	if _, needed := errors.AsType[*azidentity.AuthenticationRequiredError](err); !needed {
		return token, err
	}
	keys.Notify(ctx, "waiting for you to sign in to Azure in your browser, through "+b.application)
	defer keys.Notify(ctx, "")
	// The library waits for the program that it starts, which may be the browser itself.
	signedIn := make(chan error, 1)
	go func() {
		_, err := b.Authenticate(ctx, &options)
		signedIn <- err
	}()
	select {
	case err = <-signedIn:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		return azcore.AccessToken{}, err
	}
	return b.InteractiveBrowserCredential.GetToken(ctx, options)
}
