package trust

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"golang.org/x/crypto/ocsp"

	"github.com/fontseal/fontseal/internal/fetch"
)

func askOCSP(ctx context.Context, client fetch.Client, address string, l link) (answer, error) {
	request, err := ocsp.CreateRequest(l.child, l.parent, nil)
	if err != nil {
		return answer{}, err
	}
	read := func(reply []byte, err error) (*ocsp.Response, error) {
		if err != nil {
			return nil, err
		}
		response, err := ocsp.ParseResponseForCert(reply, l.child, nil)
		if err != nil {
			return nil, fmt.Errorf("the answer can't be used (%w)", err)
		}
		return response, nil
	}
	response, err := read(client.Post(ctx, address, "application/ocsp-request", request))
	if err != nil { // the CA/Browser Forum requires responders to answer GET alone
		path := url.QueryEscape(base64.StdEncoding.EncodeToString(request))
		response, err = read(client.Get(ctx, strings.TrimSuffix(address, "/")+"/"+path))
	}
	if err != nil {
		return answer{}, err
	}
	if err := checkResponder(response, l.parent); err != nil {
		return answer{}, err
	}
	switch response.Status {
	case ocsp.Revoked:
		return answer{true, response.RevokedAt, response.RevocationReason}, nil
	case ocsp.Good:
		if time.Now().After(l.child.NotAfter) {
			return answer{}, errors.New("the certificate has expired, and responders may forget those that have")
		}
		return answer{}, checkFresh(response.ThisUpdate, response.NextUpdate)
	}
	return answer{}, errors.New("the issuer does not know the certificate")
}

// checkResponder requires the issuer's signature, or that of a responder it
// appointed. Package ocsp alone would take any certificate of the issuer's, so
// a revoked signer could vouch for themselves.
func checkResponder(response *ocsp.Response, issuer *x509.Certificate) error {
	signer := issuer
	if r := response.Certificate; r != nil && !bytes.Equal(r.RawSubjectPublicKeyInfo, issuer.RawSubjectPublicKeyInfo) {
		appointed := slices.Contains(r.ExtKeyUsage, x509.ExtKeyUsageOCSPSigning) && CheckKey(r) == nil &&
			CheckLink(r, issuer) == nil &&
			(Chain{Certificates: []*x509.Certificate{r}}).ValidAt(response.ThisUpdate) == nil
		if !appointed {
			return errors.New("the answer comes from a responder that the issuer did not appoint")
		}
		signer = r
	}
	if response.CheckSignatureFrom(signer) != nil {
		return errors.New("the answer is not signed by the issuer")
	}
	return nil
}
