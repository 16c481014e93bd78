package dsig

import (
	"crypto"
	"errors"
	"fmt"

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
	if timestamp.Stamps(signer.Certificates[0]) {
		return nil, errors.New("a time-stamping certificate can't counter-sign, since readers would take that for a time stamp")
	}
	t, _, err := intactTable(font)
	if err != nil {
		return nil, err
	}
	if t.locked() {
		return nil, ErrLocked
	}
	for i := range t.packets {
		if t.packets[i], err = counterSign(t.packets[i], signer); err != nil {
			return nil, err
		}
	}
	return withVerified(font, t)
}

func counterSign(packet []byte, signer Signer) ([]byte, error) {
	sd, err := cms.Parse(packet)
	if err != nil {
		return nil, err
	}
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
	return sd.WithUnsigned(cms.OIDCounterSignature, counter.Signer.Raw, signer.Certificates), nil
}
