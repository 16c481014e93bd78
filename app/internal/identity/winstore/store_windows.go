package winstore

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"unsafe"

	"golang.org/x/sys/windows"
)

const (
	personalStore     = "MY"
	intermediateStore = "CA"

	keyProviderProperty = 2 // CERT_KEY_PROV_INFO_PROP_ID
)

var getProperty = windows.NewLazySystemDLL("crypt32.dll").NewProc("CertGetCertificateContextProperty")

// systemStore is the current user's.
type systemStore struct{}

// each visits the certificates of a store. A context lasts until visit returns.
func each(name string, visit func(*windows.CertContext, *x509.Certificate)) error {
	store, err := windows.CertOpenSystemStore(0, windows.StringToUTF16Ptr(name))
	if err != nil {
		return fmt.Errorf("the Windows store can't be opened (%w)", err)
	}
	defer func() { _ = windows.CertCloseStore(store, 0) }()
	var context *windows.CertContext
	for {
		context, _ = windows.CertEnumCertificatesInStore(store, context) // the error marks the end
		if context == nil {
			return nil
		}
		if cert, err := x509.ParseCertificate(bytes.Clone(unsafe.Slice(context.EncodedCert, context.Length))); err == nil {
			visit(context, cert)
		}
	}
}

func hasKey(context *windows.CertContext) bool {
	var size uint32
	found, _, _ := getProperty.Call(uintptr(unsafe.Pointer(context)), keyProviderProperty, 0, uintptr(unsafe.Pointer(&size)))
	return uint32(found) != 0
}

func (systemStore) list() (personal, others []*x509.Certificate, err error) {
	err = errors.Join(each(personalStore, func(context *windows.CertContext, cert *x509.Certificate) {
		if hasKey(context) {
			personal = append(personal, cert)
		} else {
			others = append(others, cert)
		}
	}), each(intermediateStore, func(_ *windows.CertContext, cert *x509.Certificate) { others = append(others, cert) }))
	return personal, others, err
}

// acquire prefers CNG, which also gives SHA-2 to a key that was imported into
// one of Microsoft's old providers.
func (systemStore) acquire(wanted *x509.Certificate) (held handle, err error) {
	err = errors.New("the certificate has left the Windows store; plug the token in again")
	openErr := each(personalStore, func(context *windows.CertContext, cert *x509.Certificate) {
		if held != nil || !cert.Equal(wanted) {
			return
		}
		var (
			opened   windows.Handle
			spec     uint32
			mustFree bool // always, since no flag asks to keep the key with the certificate
		)
		_, isRSA := cert.PublicKey.(*rsa.PublicKey)
		setCAPIDialogOwner()
		err = windows.CryptAcquireCertificatePrivateKey(context, windows.CRYPT_ACQUIRE_PREFER_NCRYPT_KEY_FLAG, nil, &opened, &spec, &mustFree)
		switch {
		case err != nil:
			err = explain(err)
		case spec == windows.CERT_NCRYPT_KEY_SPEC:
			held = cngKey{opened, isRSA}
		default:
			held = capiKey{opened, spec}
		}
	})
	if openErr != nil {
		return nil, openErr
	}
	return held, err
}
