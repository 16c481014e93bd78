package awskms

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials"
	"github.com/aws/aws-sdk-go-v2/credentials/logincreds"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/aws-sdk-go-v2/credentials/ssocreds"
	"github.com/aws/aws-sdk-go-v2/credentials/stscreds"
	"github.com/aws/aws-sdk-go-v2/service/signin"
	"github.com/aws/aws-sdk-go-v2/service/sso"
	"github.com/aws/aws-sdk-go-v2/service/ssooidc"
	"github.com/aws/aws-sdk-go-v2/service/sts"

	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/hiddenconsole"
)

// renewEarly is how long before their end credentials are renewed.
const renewEarly = time.Minute

// setup is what AWS's variables and files say. It takes the place of the library's
// default chain, which ends at the metadata address of a cloud machine.
type setup struct {
	env    config.EnvConfig
	config aws.Config
	http   service.Client
}

func loadSetup(ctx context.Context, address Address, proxy string) (s setup, err error) {
	if s.env, err = config.NewEnvConfig(); err != nil {
		return s, fmt.Errorf("one of the AWS_ variables is wrong (%s)", service.Quote(err.Error()))
	}
	profile, err := s.loadProfile(ctx, address.Profile)
	if err != nil {
		return s, err
	}
	roots, err := loadRoots(cmp.Or(s.env.CustomCABundle, profile.CustomCABundle))
	if err != nil {
		return s, err
	}
	s.http = service.NewClient(proxy, roots)
	s.config = aws.Config{Region: cmp.Or(address.Region, s.env.Region, profile.Region), HTTPClient: s.http, ConfigSources: []any{s.env, profile}}
	if s.config.Region == "" {
		return s, errors.New("the key's region is not known; name the key by its ARN, or set AWS_REGION")
	}
	ignored := aws.ToBool(cmp.Or(s.env.IgnoreConfiguredEndpoints, profile.IgnoreConfiguredEndpoints))
	if endpoint := cmp.Or(s.env.BaseEndpoint, profile.BaseEndpoint); endpoint != "" && !ignored {
		s.config.BaseEndpoint = &endpoint
	}
	from := source{name: "the profile “" + profile.Profile + "”"}
	switch { // as in AWS's own programs, a profile that is asked for outranks the variables
	case address.Profile == "" && s.env.Credentials.HasKeys():
		from = source{credentials.StaticCredentialsProvider{Value: s.env.Credentials}, "AWS_ACCESS_KEY_ID"}
	case address.Profile == "" && s.env.WebIdentityTokenFilePath != "":
		from = source{s.webIdentity(s.env.WebIdentityTokenFilePath, s.env.RoleARN, s.env.RoleSessionName), "AWS_WEB_IDENTITY_TOKEN_FILE and AWS_ROLE_ARN"}
	default:
		from.CredentialsProvider, err = s.fromProfile(&profile)
	}
	s.config.Credentials = cached(from)
	return s, err
}

// loadProfile returns an empty profile if none is named and there is no default.
func (s setup) loadProfile(ctx context.Context, asked string) (config.SharedConfig, error) {
	named := cmp.Or(asked, s.env.SharedConfigProfile)
	profile, err := config.LoadSharedConfigProfile(ctx, cmp.Or(named, config.DefaultSharedConfigProfile), func(o *config.LoadSharedConfigOptions) {
		o.ConfigFiles = []string{cmp.Or(s.env.SharedConfigFile, config.DefaultSharedConfigFilename())}
		o.CredentialsFiles = []string{cmp.Or(s.env.SharedCredentialsFile, config.DefaultSharedCredentialsFilename())}
	})
	switch _, missing := errors.AsType[config.SharedConfigProfileNotExistError](err); {
	case missing && named == "":
		return config.SharedConfig{}, nil
	case missing:
		return profile, fmt.Errorf("there is no AWS profile “%s”, or none that it builds on; “aws configure list-profiles” shows yours", named)
	case err != nil:
		return profile, fmt.Errorf("the AWS profile can't be read (%s)", service.Quote(err.Error()))
	}
	return profile, nil
}

func loadRoots(bundle string) (*x509.CertPool, error) {
	if bundle == "" {
		return nil, nil
	}
	roots := x509.NewCertPool()
	if data, err := safefile.Read(bundle, certfile.MaxSize); err != nil || !roots.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("the AWS CA bundle %s can't be read as PEM certificates", bundle)
	}
	return roots, nil
}

func (s setup) fromProfile(p *config.SharedConfig) (base aws.CredentialsProvider, err error) {
	switch {
	case p.Source != nil:
		base, err = s.fromProfile(p.Source)
	case p.Credentials.HasKeys():
		base = credentials.StaticCredentialsProvider{Value: p.Credentials}
	case p.CredentialSource == "Environment":
		base = credentials.StaticCredentialsProvider{Value: s.env.Credentials}
	case p.CredentialSource != "":
		err = fmt.Errorf("the AWS profile “%s” takes its credentials from a metadata address, which FontSeal never contacts; "+exportHint, p.Profile)
	case p.WebIdentityTokenFile != "":
		return s.webIdentity(p.WebIdentityTokenFile, p.RoleARN, p.RoleSessionName), nil
	case p.SSOSession != nil || p.SSOStartURL != "":
		base, err = s.singleSignOn(p)
	case p.LoginSession != "":
		var path string
		path, err = logincreds.StandardCachedTokenFilepath(p.LoginSession, os.Getenv("AWS_LOGIN_CACHE_DIRECTORY"))
		base = logincreds.New(signin.NewFromConfig(s.config), path)
	case p.CredentialProcess != "":
		hiddenconsole.Attach()
		base = processcreds.NewProvider(p.CredentialProcess)
	default:
		err = errors.New("there are no AWS credentials; run “aws configure”, name a profile, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY" + service.FinderHint())
	}
	switch {
	case err != nil || p.RoleARN == "":
		return base, err
	case p.MFASerial != "":
		return nil, fmt.Errorf("the AWS profile “%s” needs a one-time code, which FontSeal can't ask for; "+exportHint, p.Profile)
	}
	assuming := s.config.Copy()
	assuming.Credentials = cached(base)
	return stscreds.NewAssumeRoleProvider(sts.NewFromConfig(assuming), p.RoleARN, func(o *stscreds.AssumeRoleOptions) {
		o.RoleSessionName = p.RoleSessionName
		o.Duration = aws.ToDuration(p.RoleDurationSeconds)
		if p.ExternalID != "" {
			o.ExternalID = &p.ExternalID
		}
	}), nil
}

const exportHint = "set the variables that “aws configure export-credentials --format env” prints"

func (s setup) webIdentity(tokenFile, role, session string) aws.CredentialsProvider {
	return stscreds.NewWebIdentityRoleProvider(sts.NewFromConfig(s.config), role, stscreds.IdentityTokenFile(tokenFile),
		func(o *stscreds.WebIdentityRoleOptions) { o.RoleSessionName = session })
}

// singleSignOn uses the token that "aws sso login" has left.
func (s setup) singleSignOn(p *config.SharedConfig) (aws.CredentialsProvider, error) {
	portal := s.config.Copy()
	portal.Region = p.SSORegion
	if p.SSOSession == nil {
		return ssocreds.New(sso.NewFromConfig(portal), p.SSOAccountID, p.SSORoleName, p.SSOStartURL), nil
	}
	portal.Region = p.SSOSession.SSORegion
	path, err := ssocreds.StandardCachedTokenFilepath(p.SSOSession.Name)
	return ssocreds.New(sso.NewFromConfig(portal), p.SSOAccountID, p.SSORoleName, p.SSOSession.SSOStartURL, func(o *ssocreds.Options) {
		o.SSOTokenProvider = ssocreds.NewSSOTokenProvider(ssooidc.NewFromConfig(portal), path)
	}), err
}

func cached(provider aws.CredentialsProvider) aws.CredentialsProvider {
	return aws.NewCredentialsCache(provider, func(o *aws.CredentialsCacheOptions) { o.ExpiryWindow = renewEarly })
}

// source words a provider's failures. The library's own text may quote a secret.
type source struct {
	aws.CredentialsProvider
	name string
}

func (s source) Retrieve(ctx context.Context) (aws.Credentials, error) {
	found, err := s.CredentialsProvider.Retrieve(ctx)
	if err == nil {
		return found, nil
	}
	var detail string
	if problem, ok := errors.AsType[service.Problem](err); ok {
		detail = " (" + problem.Error() + ")"
	} else if refusal, ok := errors.AsType[service.Refusal](refusalIn(err)); ok {
		detail = " (" + refusal.Error() + ")"
	}
	return found, service.Problemf("no AWS credentials could be had from %s; check the settings, or sign in again, as with “aws sso login”%s", s.name, detail)
}
