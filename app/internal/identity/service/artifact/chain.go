package artifact

import (
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/certfile"
)

// readChain returns a bundle's certificates from the leaf to the root. The
// service sends PKCS#7 bare, as a JSON string, or in base64 twice over.
func readChain(data []byte) ([]*x509.Certificate, error) {
	var quoted string
	if json.Unmarshal(data, &quoted) == nil {
		data = []byte(quoted)
	}
	if decoded, err := base64.StdEncoding.AppendDecode(nil, data); err == nil {
		data = decoded // certfile takes off the second coat
	}
	ders, err := certfile.Certificates(data)
	if err != nil {
		return nil, err
	}
	certs, err := x509.ParseCertificates(slices.Concat(ders...))
	if err != nil {
		return nil, err
	}
	leaves := slices.DeleteFunc(slices.Clone(certs), func(c *x509.Certificate) bool { return c.IsCA })
	if len(leaves) == 0 || slices.ContainsFunc(leaves, func(c *x509.Certificate) bool { return !c.Equal(leaves[0]) }) {
		return nil, errors.New("the bundle has not exactly one signer")
	}
	chain := keys.ChainOf(leaves[0], certs)
	top := chain[len(chain)-1]
	if at := slices.IndexFunc(certs, func(c *x509.Certificate) bool { return c.IsCA && keys.SelfSigned(c) && keys.Issued(c, top) }); at >= 0 {
		chain = append(chain, certs[at])
	}
	return chain, nil
}
