package awskms

import (
	"errors"
	"net/http"

	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/internal/fetch"
)

const notForSigning = "the key in " + name + " is not one for signing; make an asymmetric key with the usage SIGN_VERIFY"

// refusalIn returns the service's refusal, if that is what the library's error holds.
func refusalIn(err error) error {
	_, worded := errors.AsType[service.Problem](err)
	failed, answered := errors.AsType[*smithyhttp.ResponseError](err)
	if worded || !answered || failed.HTTPStatusCode() < http.StatusBadRequest {
		return err
	}
	r := service.Refusal{Status: failed.HTTPStatusCode(), RetryAfter: fetch.RetryAfter(failed.Response.Header.Get("Retry-After"))}
	if said, ok := errors.AsType[smithy.APIError](err); ok && said.ErrorCode() != "UnknownError" {
		r.Code = said.ErrorCode()
		r.Message = said.ErrorMessage()
	}
	r.Throttled = r.Code == "ThrottlingException" // its status is 400
	return r
}

func (k *key) advise(r service.Refusal) string {
	switch r.Code {
	case "NotFoundException", "InvalidArnException":
		return name + " has no such key in the region " + k.address.Region + "; check the region, and that an alias starts with alias/"
	case "DisabledException":
		return "the key is disabled in " + name + "; enable it there"
	case "KMSInvalidStateException":
		return "the key can't be used in its present state; in " + name + ", cancel its deletion or finish its import, and enable it"
	case "InvalidKeyUsageException", "UnsupportedOperationException":
		return notForSigning
	case "AccessDeniedException":
		return name + " refused you; ask for the permissions kms:GetPublicKey and kms:Sign on the key"
	case "ExpiredTokenException", "ExpiredToken":
		return "your AWS credentials have expired; sign in again, or set new ones"
	case "UnrecognizedClientException", "InvalidSignatureException", "IncompleteSignatureException", "InvalidClientTokenId":
		return name + " does not accept your credentials; check the access key, its secret, the region and this computer's clock"
	case "LimitExceededException":
		return "you are over a quota of " + name + "; raise it under Service Quotas, or sign the rest later"
	}
	return ""
}
