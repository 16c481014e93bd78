//go:build !windows

package winstore

import (
	"crypto/x509"
	"errors"
)

var errElsewhere = errors.New("the Windows store can be used on Windows only; here, name the token with a pkcs11: URI")

type systemStore struct{}

func (systemStore) list() (_, _ []*x509.Certificate, _ error) { return nil, nil, errElsewhere }
func (systemStore) acquire(*x509.Certificate) (handle, error) { return nil, errElsewhere }
