package trust

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/fetch"
)

// yearsListed is how long a revoked certificate stays on its list after it has
// expired, by the CA/Browser Forum's requirements for code signing (7.2).
const yearsListed = 10

func askCRL(ctx context.Context, client fetch.Client, address string, l link) (answer, error) {
	reply, err := client.Get(ctx, address)
	if err != nil {
		return answer{}, err
	}
	if blocks, _ := certfile.Blocks(reply); len(blocks) == 1 { // some servers publish PEM
		reply = blocks[0].Bytes
	}
	list, err := parseCRL(reply)
	if err != nil {
		return answer{}, fmt.Errorf("the list can't be read (%w)", err)
	}
	if !bytes.Equal(list.RawIssuer, l.parent.RawSubject) || l.parent.CheckSignature(list.SignatureAlgorithm, list.RawTBSRevocationList, list.Signature) != nil {
		return answer{}, errors.New("the list is not signed by the issuer")
	}
	for _, entry := range list.RevokedCertificateEntries {
		if entry.SerialNumber.Cmp(l.child.SerialNumber) == 0 {
			return answer{true, entry.RevocationTime, entry.ReasonCode}, nil
		}
	}
	// Not being listed counts only if the list would have held the certificate.
	if list.ThisUpdate.After(l.child.NotAfter.AddDate(yearsListed, 0, 0)) {
		return answer{}, fmt.Errorf("the certificate expired over %d years ago, and lists may drop such", yearsListed)
	}
	for _, e := range list.Extensions {
		isScope := e.Id.Equal(asn1.ObjectIdentifier{2, 5, 29, 28})
		if isScope && !inScope(e.Value, address, l.child) || !isScope && e.Critical {
			return answer{}, errors.New("the list does not cover every revocation of this certificate")
		}
	}
	return answer{}, checkFresh(list.ThisUpdate, list.NextUpdate)
}

// parseCRL also reads version 1, which older authorities still publish. It only
// lacks the version field, so crypto/x509 is given a copy that has one.
func parseCRL(der []byte) (*x509.RevocationList, error) {
	r := ber.NewReader(der).Enter(ber.Sequence)
	signed := r.Next(ber.Sequence)
	algorithm := r.Next(ber.Sequence)
	signature := r.Next(ber.BitString)
	if r.Err() != nil || r.Within(signed).Any().Tag == ber.Integer {
		return x509.ParseRevocationList(der)
	}
	version2 := ber.Encode(ber.Sequence, ber.Encode(ber.Integer, []byte{1}), signed.Body)
	list, err := x509.ParseRevocationList(ber.Encode(ber.Sequence, version2, algorithm.Raw, signature.Raw))
	if err == nil {
		list.Raw, list.RawTBSRevocationList = der, signed.Raw
	}
	return list, err
}

// inScope reads an issuing distribution point (RFC 5280, section 5.2.5).
func inScope(point []byte, address string, cert *x509.Certificate) bool {
	const (
		uri       = ber.Implicit + 6
		onlyUsers = ber.Implicit + 1
		onlyCAs   = ber.Implicit + 2
	)
	r := ber.NewReader(point).Enter(ber.Sequence)
	name := r.Optional(ber.Explicit)
	if name.Raw != nil && !bytes.Contains(name.Body, ber.Encode(uri, []byte(address))) {
		return false
	}
	if cert.IsCA {
		r.Optional(onlyCAs)
	} else {
		r.Optional(onlyUsers)
	}
	return r.Err() == nil && !r.More() // any further field narrows the list
}
