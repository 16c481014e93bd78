package roots

import (
	"bytes"
	"fmt"
	"slices"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/dsig/trust"
)

var getProperty = windows.NewLazySystemDLL("crypt32.dll").NewProc("CertGetCertificateContextProperty")

// propertyUsages is CERT_ENHKEY_USAGE_PROP_ID.
const propertyUsages = 9

// microsoftsOwn holds the SHA-256, from Microsoft's list, of the roots that its own
// fonts and time stamps rest on. Windows may keep them with no usage stated.
var microsoftsOwn = []string{
	"F38406E540D7A9D90CB4A9479299640FFB6DF9E224ECC7A01C0D9558D8DAD77D", // Microsoft Root Authority, 1997
	"885DE64C340E3EA70658F01E1145F957FCDA27AABEEA1AB9FAA9FDB0102D4077", // Root Certificate Authority, 2001
	"DF545BF919A2439C36983B54CDFC903DFA4F37D3996D8D84B4C31EEC6F3C163E", // the same, 2010
	"847DF6A78497943F27FC72EB93F9A637320A02B561D0A91B09E87A7807ED7C61", // the same, 2011
}

// readSystem returns the roots in Windows's store, each with the terms that
// Windows sets it, and the certificates it distrusts. Asking Windows to build
// the chain instead could send it to the network unasked.
func readSystem() (s system, err error) {
	if err := eachIn("Disallowed", func(der []byte, _ *windows.CertContext) { s.distrusted = append(s.distrusted, der) }); err != nil {
		return system{}, err
	}
	yesterday := time.Now().AddDate(0, 0, -1) // before any time that stands for "now"
	err = eachIn("ROOT", func(der []byte, cert *windows.CertContext) {
		// A root that states no usage may be an office's web proxy's.
		_, statesUsages := property(cert, propertyUsages)
		if !statesUsages && !slices.Contains(microsoftsOwn, Fingerprint(der)) {
			return
		}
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
