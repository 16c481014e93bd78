package awskms

import (
	"crypto"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/credentials/ssocreds"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	fake "github.com/fontseal/fontseal/app/internal/identity/service/servicetest"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const profiles = `
[default]
aws_access_key_id = DEFAULT
aws_secret_access_key = made-up
[profile fonts]
aws_access_key_id = FONTS
aws_secret_access_key = made-up
region = ap-south-1
[profile role]
role_arn = arn:aws:iam::111122223333:role/signer
source_profile = fonts
[profile mfa]
role_arn = arn:aws:iam::111122223333:role/signer
source_profile = fonts
mfa_serial = 1234
[profile process]
credential_process = give-credentials
[profile garbled]
credential_process = echo made-up-secret
[profile sso]
sso_session = acme
sso_account_id = 111122223333
sso_role_name = signer
[profile logged-out]
sso_start_url = acme-portal
sso_region = eu-west-1
sso_account_id = 111122223333
sso_role_name = signer
[sso-session acme]
sso_start_url = acme-portal
sso_region = eu-west-1
[profile machine]
role_arn = arn:aws:iam::111122223333:role/signer
credential_source = Ec2InstanceMetadata
[profile container]
role_arn = arn:aws:iam::111122223333:role/signer
credential_source = EcsContainer
[profile empty]
defaults_mode = auto
`

// grant answers for STS and for the single sign-on portal.
func grant(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("X-Amz-Sso_bearer_token") == "made-up-sso" {
		_, _ = fmt.Fprint(w, `{"roleCredentials":{"accessKeyId":"SSO","secretAccessKey":"made-up","sessionToken":"made-up","expiration":4102444800000}}`)
		return
	}
	_, _ = fmt.Fprintf(w, `<%[1]sResponse><%[1]sResult><Credentials><AccessKeyId>%[1]s</AccessKeyId><SecretAccessKey>made-up</SecretAccessKey>`+
		`<SessionToken>made-up</SessionToken><Expiration>2100-01-01T00:00:00Z</Expiration></Credentials></%[1]sResult></%[1]sResponse>`, r.FormValue("Action"))
}

func TestEachSourceOfCredentialsAndNoMetadataAddress(t *testing.T) {
	kit.NeedUnix(t, "a shell script that gives credentials")
	const noKeys = "AWS_ACCESS_KEY_ID= AWS_SECRET_ACCESS_KEY= "
	for _, c := range []struct{ variables, query, signedAs, want string }{
		{signedAs: "MADEUPKEYID/eu-west-2"},
		{variables: "AWS_PROFILE=fonts", signedAs: "MADEUPKEYID/eu-west-2"},
		{variables: "AWS_REGION=", query: "?profile=fonts", signedAs: "FONTS/ap-south-1"},
		{variables: "AWS_ENDPOINT_URL=PLAIN AWS_ENDPOINT_URL_KMS=SERVER", signedAs: "MADEUPKEYID/eu-west-2"},
		{variables: "AWS_CA_BUNDLE=FOLDER/token", want: "can't be read as PEM"},
		{variables: "AWS_ENDPOINT_URL=PLAIN AWS_SESSION_TOKEN=made-up", want: "a token goes over nothing else"},
		{variables: "AWS_REGION=", want: "set AWS_REGION"},
		{variables: noKeys, signedAs: "DEFAULT/eu-west-2"},
		{variables: noKeys + "AWS_PROFILE=fonts", signedAs: "FONTS/eu-west-2"},
		{variables: noKeys + "AWS_WEB_IDENTITY_TOKEN_FILE=FOLDER/token AWS_ROLE_ARN=arn:aws:iam::1:role/x", signedAs: "AssumeRoleWithWebIdentity/eu-west-2"},
		{variables: noKeys + "AWS_WEB_IDENTITY_TOKEN_FILE=FOLDER/token AWS_ROLE_ARN=arn:aws:iam::1:role/x AWS_ENDPOINT_URL=PLAIN", want: "not an https address"},
		{variables: noKeys + "AWS_CONFIG_FILE=FOLDER/none AWS_DEFAULTS_MODE=auto", want: "there are no AWS credentials"},
		{query: "?profile=role", signedAs: "AssumeRole/eu-west-2"},
		{query: "?profile=process", signedAs: "PROCESS/eu-west-2"},
		{query: "?profile=sso", signedAs: "SSO/eu-west-2"},
		{query: "?profile=logged-out", want: "aws sso login"},
		{query: "?profile=garbled", want: "from the profile “garbled”"},
		{query: "?profile=mfa", want: "one-time code"},
		{query: "?profile=machine", want: "never contacts"},
		{query: "?profile=container", want: "never contacts"},
		{query: "?profile=empty", want: "there are no AWS credentials"},
		{query: "?profile=absent", want: "no AWS profile “absent”"},
	} {
		t.Run(c.variables+c.query, func(t *testing.T) {
			world := fake.Isolate(t)
			folder := t.TempDir()
			server := serveKMS(world, grant)
			var signedAs atomic.Value
			signedAs.Store("")
			server.Break(func(_ http.ResponseWriter, r *http.Request) bool {
				scope := strings.Split(r.Header.Get("Authorization"), "/")
				if r.Header.Get("X-Amz-Target") != "" {
					signedAs.Store(strings.TrimPrefix(scope[0], "AWS4-HMAC-SHA256 Credential=") + "/" + scope[2])
				}
				return false
			})
			// Should the library look for a machine's credentials, it looks here.
			plain := kit.Serve(t, func(_ http.ResponseWriter, r *http.Request) { t.Errorf("%s was asked for", r.URL) })
			t.Setenv("AWS_EC2_METADATA_SERVICE_ENDPOINT", plain)
			t.Setenv("AWS_CONTAINER_CREDENTIALS_FULL_URI", plain)

			t.Setenv("HOME", folder)
			t.Setenv("AWS_CONFIG_FILE", kit.Write(folder, "config", []byte(profiles)))
			kit.Write(folder, "token", []byte("made-up"))
			kit.Write("", kit.Must(ssocreds.StandardCachedTokenFilepath("acme")), []byte(`{"accessToken":"made-up-sso","expiresAt":"2100-01-01T00:00:00Z"}`))
			world.Program("give-credentials", `echo '{"Version":1,"AccessKeyId":"PROCESS","SecretAccessKey":"made-up"}'`)
			for _, variable := range strings.Fields(c.variables) {
				name, value, _ := strings.Cut(variable, "=")
				t.Setenv(name, strings.NewReplacer("SERVER", server.URL, "PLAIN", plain, "FOLDER", folder).Replace(value))
			}
			fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: "aws-kms:alias/fonts" + c.query, Certificates: acme.Certificates}), c.want)
			if got := signedAs.Load(); got != c.signedAs {
				t.Errorf("the request was signed as %q, want %q", got, c.signedAs)
			}
		})
	}
}

func TestCredentialsAreRenewedBeforeTheyEnd(t *testing.T) {
	kit.NeedUnix(t, "a shell script that gives credentials")
	world := fake.Isolate(t)
	server := serveKMS(world, http.NotFound)
	t.Setenv("AWS_CONFIG_FILE", kit.Write(t.TempDir(), "config", []byte(profiles)))
	give := func(id string, life time.Duration) {
		end := time.Now().Add(life).Format(time.RFC3339)
		world.Program("give-credentials", `echo '{"Version":1,"AccessKeyId":"`+id+`","SecretAccessKey":"made-up","Expiration":"`+end+`"}'`)
	}
	give("FIRST", renewEarly/2)
	key := kit.Must(Kind.Unlock(t.Context(), keys.Source{Locator: "aws-kms:alias/fonts?profile=process", Certificates: acme.Certificates}))
	server.Break(func(_ http.ResponseWriter, r *http.Request) bool {
		if signed := r.Header.Get("Authorization"); !strings.Contains(signed, "=SECOND/") {
			t.Errorf("a request was signed with %s", signed)
		}
		return false
	})
	for _, id := range []string{"SECOND", "NEEDLESS"} {
		give(id, time.Hour)
		fake.Says(t, fake.Sign(t.Context(), key, crypto.SHA256, 1), "")
	}
}

func TestTheCABundleTakesThePlaceOfTheSystemsRoots(t *testing.T) {
	serveKMS(fake.Isolate(t), http.NotFound)
	for bundle, want := range map[string]string{os.Getenv("SSL_CERT_FILE"): "", kit.Write(t.TempDir(), "other.pem", issuer.CertPEM()): "can't prove who it is"} {
		t.Setenv("AWS_CA_BUNDLE", bundle)
		fake.Says(t, fake.Try(t.Context(), Kind, keys.Source{Locator: "aws-kms:alias/fonts", Certificates: acme.Certificates}), want)
	}
}
