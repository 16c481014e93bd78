package winstore

import (
	"crypto"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/frontwindow"
)

// maxSignature is that of RSA with 16,384 bits, the most that Windows has.
// Asking for the size first would be a second call to a card or a paid service.
const maxSignature = 2048

// hashes holds each hash's name in CNG and its number in CryptoAPI.
var hashes = map[crypto.Hash]struct {
	cng  string
	capi uintptr
}{
	crypto.SHA256: {"SHA256", 0x800C},
	crypto.SHA384: {"SHA384", 0x800D},
	crypto.SHA512: {"SHA512", 0x800E},
}

var (
	ncrypt            = windows.NewLazySystemDLL("ncrypt.dll")
	ncryptSignHash    = ncrypt.NewProc("NCryptSignHash")
	ncryptSetProperty = ncrypt.NewProc("NCryptSetProperty")
	ncryptFreeObject  = ncrypt.NewProc("NCryptFreeObject")

	advapi            = windows.NewLazySystemDLL("advapi32.dll")
	cryptSetProvParam = advapi.NewProc("CryptSetProvParam")
	cryptCreateHash   = advapi.NewProc("CryptCreateHash")
	cryptSetHashParam = advapi.NewProc("CryptSetHashParam")
	cryptSignHash     = advapi.NewProc("CryptSignHashW")
	cryptDestroyHash  = advapi.NewProc("CryptDestroyHash")
)

// cngKey is a key of a key storage provider, as nearly all are today.
type cngKey struct {
	key   windows.Handle
	isRSA bool
}

func (k cngKey) sign(hash crypto.Hash, digest []byte) ([]byte, error) {
	const padPKCS1 = 2
	var (
		padding   *struct{ algorithm *uint16 } // BCRYPT_PKCS1_PADDING_INFO
		flags     uintptr
		signature = make([]byte, maxSignature)
		size      uint32
	)
	if k.isRSA {
		padding = &struct{ algorithm *uint16 }{windows.StringToUTF16Ptr(hashes[hash].cng)}
		flags = padPKCS1
	}
	k.setDialogOwner()
	status, _, _ := ncryptSignHash.Call(uintptr(k.key), uintptr(unsafe.Pointer(padding)), uintptr(unsafe.Pointer(&digest[0])), uintptr(len(digest)),
		uintptr(unsafe.Pointer(&signature[0])), maxSignature, uintptr(unsafe.Pointer(&size)), flags)
	switch {
	case uint32(status) != 0:
		return nil, explain(windows.Errno(uint32(status)))
	case k.isRSA:
		return signature[:size], nil
	}
	return keys.ECDSAToDER(signature[:size])
}

// windowHandleProperty is NCRYPT_WINDOW_HANDLE_PROPERTY.
const windowHandleProperty = "HWND Handle"

// setDialogOwner has the driver's PIN dialog open in front of our window. A driver
// that has no dialog may refuse the property, and signs all the same.
func (k cngKey) setDialogOwner() {
	owner := frontwindow.Find()
	name := windows.StringToUTF16Ptr(windowHandleProperty)
	_, _, _ = ncryptSetProperty.Call(uintptr(k.key), uintptr(unsafe.Pointer(name)), uintptr(unsafe.Pointer(&owner)), unsafe.Sizeof(owner), 0)
}

func (k cngKey) release() { _, _, _ = ncryptFreeObject.Call(uintptr(k.key)) }

// capiKey is an RSA key of an older, CryptoAPI provider.
type capiKey struct {
	provider windows.Handle
	spec     uint32
}

func (k capiKey) sign(hash crypto.Hash, digest []byte) ([]byte, error) {
	const hashValue = 2 // HP_HASHVAL
	var (
		object    uintptr
		signature = make([]byte, maxSignature)
		size      = uint32(maxSignature)
	)
	if ok, _, err := cryptCreateHash.Call(uintptr(k.provider), hashes[hash].capi, 0, 0, uintptr(unsafe.Pointer(&object))); uint32(ok) == 0 {
		return nil, explain(err)
	}
	defer func() { _, _, _ = cryptDestroyHash.Call(object) }()
	if ok, _, err := cryptSetHashParam.Call(object, hashValue, uintptr(unsafe.Pointer(&digest[0])), 0); uint32(ok) == 0 {
		return nil, explain(err)
	}
	if ok, _, err := cryptSignHash.Call(object, uintptr(k.spec), 0, 0, uintptr(unsafe.Pointer(&signature[0])), uintptr(unsafe.Pointer(&size))); uint32(ok) == 0 {
		return nil, explain(err)
	}
	slices.Reverse(signature[:size]) // CryptoAPI's numbers are little-endian
	return signature[:size], nil
}

// setCAPIDialogOwner is setDialogOwner for CryptoAPI, which takes one window for
// the whole process, before a key is acquired.
func setCAPIDialogOwner() {
	const clientWindow = 1 // PP_CLIENT_HWND
	owner := frontwindow.Find()
	_, _, _ = cryptSetProvParam.Call(0, clientWindow, uintptr(unsafe.Pointer(&owner)), 0)
}

func (k capiKey) release() { _ = windows.CryptReleaseContext(k.provider, 0) }

// explain says what to do about one of Windows' codes.
func explain(err error) error {
	var code windows.Errno
	errors.As(err, &code)
	switch windows.Handle(code) {
	case windows.SCARD_W_CANCELLED_BY_USER, windows.SCARD_E_CANCELLED, windows.NTE_USER_CANCELLED, windows.Handle(windows.ERROR_CANCELLED):
		return errors.New("the request for the key's PIN was cancelled")
	case windows.SCARD_W_WRONG_CHV:
		return errors.New("the PIN is wrong; a token locks after a few wrong PINs")
	case windows.SCARD_W_CHV_BLOCKED:
		return errors.New("the token is locked after too many wrong PINs; unlock it with its maker's tool")
	case windows.NTE_BAD_KEYSET, windows.NTE_NO_KEY, windows.CRYPT_E_NO_KEY_PROPERTY, windows.SCARD_E_NO_SMARTCARD,
		windows.SCARD_W_REMOVED_CARD, windows.SCARD_E_NO_READERS_AVAILABLE, windows.SCARD_E_NO_SERVICE:
		return errors.New("the certificate is in the Windows store, but its key is out of reach; plug in the token, or sign in to the service's own program")
	case windows.NTE_BAD_ALGID:
		return errors.New("the key's Windows driver does not know this digest; update the driver, or use SHA-256 if you chose another")
	}
	return fmt.Errorf("the key's Windows driver failed with code 0x%08X (%w)", uint32(code), err)
}
