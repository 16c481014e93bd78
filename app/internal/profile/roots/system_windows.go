package roots

import (
	"bytes"
	"fmt"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/dsig/trust"
)

var getProperty = windows.NewLazySystemDLL("crypt32.dll").NewProc("CertGetCertificateContextProperty")

// readSystem returns the roots in Windows's store, each with the terms that
// Windows sets it, and the certificates it distrusts. Asking Windows to build
// the chain instead could send it to the network unasked.
func readSystem() (s system, err error) {
	if err := eachIn("Disallowed", func(der []byte, _ *windows.CertContext) { s.distrusted = append(s.distrusted, der) }); err != nil {
		return system{}, err
	}
	yesterday := time.Now().AddDate(0, 0, -1) // before any time that stands for "now"
	err = eachIn("ROOT", func(der []byte, cert *windows.CertContext) {
		// A root whose terms can't be read is left out: the user can't mend it.
		if terms, err := trust.ReadTerms(func(number int) ([]byte, bool) { return property(cert, number) }, yesterday); err == nil {
			s.roots = append(s.roots, Trusted{der, terms})
		}
	})
	return s, err
}

func property(cert *windows.CertContext, number int) (value []byte, found bool) {
	var size uint32
	if ok, _, _ := getProperty.Call(uintptr(unsafe.Pointer(cert)), uintptr(number), 0, uintptr(unsafe.Pointer(&size))); uint32(ok) == 0 {
		return nil, false
	}
	value = make([]byte, size)
	if size > 0 {
		_, _, _ = getProperty.Call(uintptr(unsafe.Pointer(cert)), uintptr(number), uintptr(unsafe.Pointer(&value[0])), uintptr(unsafe.Pointer(&size)))
	}
	return value, true
}

func eachIn(name string, visit func(der []byte, cert *windows.CertContext)) error {
	store, err := windows.CertOpenSystemStore(0, windows.StringToUTF16Ptr(name))
	if err != nil {
		return fmt.Errorf("the system's %s store can't be opened: %w", name, err)
	}
	defer func() { _ = windows.CertCloseStore(store, 0) }()
	var cert *windows.CertContext
	for {
		if cert, _ = windows.CertEnumCertificatesInStore(store, cert); cert == nil {
			return nil
		}
		visit(bytes.Clone(unsafe.Slice(cert.EncodedCert, cert.Length)), cert)
	}
}
