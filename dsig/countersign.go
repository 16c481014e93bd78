package dsig

import (
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/sfnt"
)

// CounterSign returns the font with the signer's PKCS#9 counter-signature on
// each of its signatures. It fails with ErrLocked while the lock flag is set.
func CounterSign(font *sfnt.Font, signer Signer) (*sfnt.Font, error) {
	if err := signer.Check(); err != nil {
		return nil, err
	}
	t, packets, err := packetsToCounterSign(font, signer.Certificates)
	if err != nil {
		return nil, err
	}
	for i, sd := range packets {
		t.packets[i], err = counterSign(sd, signer)
		if err != nil {
			return nil, err
		}
	}
	return withVerified(font, t)
}

// CheckCounterSign returns how many signatures [CounterSign] would make, or the
// error with which it would refuse the font. It needs no key. The signer's chain
// may be nil where it is not known; [CheckCertificates] has the other rules for it.
func CheckCounterSign(font *sfnt.Font, chain []*x509.Certificate) (int, error) {
	_, packets, err := packetsToCounterSign(font, chain)
	return len(packets), err
}

// packetsToCounterSign returns the font's table and its packets, parsed. It holds
// every refusal that CounterSign and CheckCounterSign share.
func packetsToCounterSign(font *sfnt.Font, chain []*x509.Certificate) (table, []*cms.SignedData, error) {
	if len(chain) > 0 && timestamp.Stamps(chain[0]) {
		return table{}, nil, errors.New("a time-stamping certificate can't counter-sign, since readers would take that for a time stamp")
	}
	t, report, err := intactTable(font)
	if err != nil {
		return table{}, nil, err
	}
	if t.locked() {
		return table{}, nil, ErrLocked
	}
	if err := checkRewritable(font, t); err != nil {
		return table{}, nil, err
	}
	var packets []*cms.SignedData
	for i, signature := range report.Signatures {
		if signature.endorsementCount() >= maxEndorsements {
			return table{}, nil, errNoRoom
		}
		sd, err := cms.Parse(t.packets[i])
		if err != nil {
			return table{}, nil, err
		}
		missing := slices.DeleteFunc(slices.Clone(chain), func(cert *x509.Certificate) bool {
			return slices.ContainsFunc(sd.Certificates, cert.Equal)
		})
		if len(sd.Certificates)+len(missing) > cms.MaxCertificates {
			return table{}, nil, fmt.Errorf("the signature would hold more than the limit of %d certificates", cms.MaxCertificates)
		}
		packets = append(packets, sd)
	}
	return t, packets, nil
}

func counterSign(sd *cms.SignedData, signer Signer) ([]byte, error) {
	made, err := cms.Sign(signer.Key, signer.Certificates, cms.Message{Hash: crypto.SHA256, Hashed: sd.Signer.Signature})
	if err != nil {
		return nil, err
	}
	counter, err := cms.Parse(made)
	if err != nil {
		return nil, err
	}
	if err := counter.Signer.VerifyCounter(signer.Certificates[0], sd.Signer.Signature); err != nil {
		return nil, fmt.Errorf("the counter-signature would not verify: %w", err)
	}
	return sd.WithUnsigned(cms.OIDCounterSignature, counter.Signer.Raw, counter.Certificates), nil
}
