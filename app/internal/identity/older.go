package identity

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// These names go once their callers use packages keys and keyfile.
var (
	ErrTokenFailed   = keys.ErrFailed
	ErrWrongPassword = keys.ErrWrongPassword
	SelfSigned       = keys.SelfSigned
	Holds            = keys.Holds
	HoldsKey         = keyfile.HoldsKey
	IsKeyFile        = keyfile.IsKeyFile
)

func Release(dsig.Signer) {}

func Warnings(cert *x509.Certificate) []string {
	a := Assess(keys.InFile, []*x509.Certificate{cert}, func() *trust.Pool { return nil })
	if a.NeedsIssuer != nil {
		return a.Warnings[1:]
	}
	return a.Warnings
}

func (s Store) Add(name string, signer dsig.Signer, password string) (*Identity, error) {
	return s.Keep(name, keys.InMemory(signer), password)
}

func ReadFiles(paths []string, password string) (keyfile.Material, error) {
	files, err := keyfile.Load(paths...)
	if err != nil {
		return keyfile.Material{}, err
	}
	return keyfile.Read(files, password)
}
