//go:build wine

// These tests put a key in the user's store, so they run under Wine alone.

package winstore

import (
	"context"
	"crypto"
	"crypto/rsa"
	"crypto/sha1"
	"crypto/x509"
	"encoding/binary"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var (
	wide     = windows.StringToUTF16Ptr
	keyBytes = kit.RSAKey().Size()
)

// numbers returns the test key's numbers in the order of both of Windows' blobs.
func numbers() (padded [][]byte) {
	k := kit.RSAKey()
	for i, n := range []*big.Int{k.N, k.Primes[0], k.Primes[1], k.Precomputed.Dp, k.Precomputed.Dq, k.Precomputed.Qinv, k.D} {
		size := keyBytes / 2
		if i == 0 || i == 6 {
			size = keyBytes
		}
		padded = append(padded, n.FillBytes(make([]byte, size)))
	}
	return padded
}

func words(values ...int) (blob []byte) {
	for _, value := range values {
		blob = binary.LittleEndian.AppendUint32(blob, uint32(value))
	}
	return blob
}

// importKey puts the test key in a CryptoAPI container until the test ends.
func importKey(t *testing.T, container string) {
	const privateKeyBlob, rsaSign = 0x0207, 0x2400
	blob := slices.Concat(words(privateKeyBlob, rsaSign), []byte("RSA2"), words(8*keyBytes, kit.RSAKey().E))
	for _, number := range numbers() {
		slices.Reverse(number)
		blob = append(blob, number...)
	}
	var provider, key windows.Handle
	remove := func() {
		_ = windows.CryptAcquireContext(new(windows.Handle), wide(container), nil, windows.PROV_RSA_AES, windows.CRYPT_DELETEKEYSET)
	}
	remove()
	t.Cleanup(remove)
	kit.Check(windows.CryptAcquireContext(&provider, wide(container), nil, windows.PROV_RSA_AES, windows.CRYPT_NEWKEYSET))
	if ok, _, err := advapi.NewProc("CryptImportKey").Call(uintptr(provider), uintptr(unsafe.Pointer(&blob[0])), uintptr(len(blob)), 0, 0, uintptr(unsafe.Pointer(&key))); ok == 0 {
		t.Fatal(err)
	}
	kit.Check(windows.CryptReleaseContext(provider, 0))
}

// install puts a certificate in a store until the test ends. container, if not
// empty, is where its key is said to be.
func install(t *testing.T, name string, cert *x509.Certificate, container string) {
	store := kit.Must(windows.CertOpenSystemStore(0, wide(name)))
	context := kit.Must(windows.CertCreateCertificateContext(windows.X509_ASN_ENCODING, &cert.Raw[0], uint32(len(cert.Raw))))
	if container != "" {
		info := struct { // CRYPT_KEY_PROV_INFO
			container, provider *uint16
			kind, flags, count  uint32
			parameters          uintptr
			spec                uint32
		}{container: wide(container), kind: windows.PROV_RSA_AES, spec: windows.AT_SIGNATURE}
		set := windows.NewLazySystemDLL("crypt32.dll").NewProc("CertSetCertificateContextProperty")
		if ok, _, err := set.Call(uintptr(unsafe.Pointer(context)), keyProviderProperty, 0, uintptr(unsafe.Pointer(&info))); ok == 0 {
			t.Fatal(err)
		}
	}
	kit.Check(windows.CertAddCertificateContextToStore(store, context, windows.CERT_STORE_ADD_ALWAYS, nil))
	kit.Check(windows.CertCloseStore(store, 0))
	// What CertDeleteCertificateFromStore removes is back in Wine's next process.
	t.Cleanup(func() {
		stored := fmt.Sprintf(`Software\Microsoft\SystemCertificates\%s\Certificates\%X`, name, sha1.Sum(cert.Raw))
		kit.Check(registry.DeleteKey(registry.CURRENT_USER, stored))
	})
}

func TestAKeyOfTheStoreSignsAFont(t *testing.T) {
	root := kit.NewRoot("Store Root")
	acme := root.Issue("Store CA", kit.CA).IssueTo(kit.RSAKey(), "Ácme Type")
	unplugged := root.Issue("Unplugged")
	importKey(t, "fontseal-test")
	install(t, personalStore, acme.Cert(), "fontseal-test")
	install(t, personalStore, unplugged.Cert(), "fontseal-absent")
	install(t, personalStore, root.Issue("No key").Cert(), "")
	install(t, intermediateStore, acme.Certificates[1], "")

	if listed := kit.Must(Certificates()); len(listed) != 2 || !slices.ContainsFunc(listed, acme.Cert().Equal) {
		t.Errorf("%d certificates are listed, want the two that name a key", len(listed))
	}
	roots := new(trust.Pool)
	kit.Check(roots.Add(root.Cert().Raw))
	for _, locator := range []string{"windows:ácme type", Locator(acme.Cert())} {
		key := kit.Must(Kind.Unlock(t.Context(), keys.Source{Locator: locator}))
		for hash := range hashes {
			kit.Check(key.Batch().Sign(t.Context(), func(signer dsig.Signer) error {
				signed, err := dsig.Sign(context.Background(), kit.Must(sfnt.Parse(kit.Font(kit.Tables()...))), signer, dsig.SignOptions{Hash: hash})
				if err == nil && dsig.Verify(signed, dsig.VerifyOptions{Roots: roots}).Status != dsig.Trusted {
					t.Errorf("%s with %s is not trusted", locator, hash)
				}
				return err
			}))
		}
		key.Close()
	}
	if _, err := Kind.Unlock(t.Context(), keys.Source{Locator: "windows:Unplugged"}); err == nil || !strings.Contains(err.Error(), "plug in the token") {
		t.Errorf("a key that is out of reach gives %v", err)
	}
}

// Wine's store never hands out a CNG key, so this one is made by hand.
func newCNGKey(t *testing.T) cngKey {
	blob := slices.Concat([]byte("RSA3"), words(8*keyBytes, 3, keyBytes, keyBytes/2, keyBytes/2), []byte{1, 0, 1}, slices.Concat(numbers()...))
	var provider, key windows.Handle
	_, _, _ = ncrypt.NewProc("NCryptOpenStorageProvider").Call(uintptr(unsafe.Pointer(&provider)), 0, 0)
	if status, _, _ := ncrypt.NewProc("NCryptImportKey").Call(uintptr(provider), 0, uintptr(unsafe.Pointer(wide("RSAFULLPRIVATEBLOB"))), 0,
		uintptr(unsafe.Pointer(&key)), uintptr(unsafe.Pointer(&blob[0])), uintptr(len(blob)), 0); status != 0 {
		t.Fatalf("the import gives %#x", status)
	}
	held := cngKey{key, true}
	t.Cleanup(held.release)
	return held
}

func TestACNGKeySigns(t *testing.T) {
	held := newCNGKey(t)
	kit.Check(rsa.VerifyPKCS1v15(&kit.RSAKey().PublicKey, crypto.SHA256, digest[:], kit.Must(held.sign(crypto.SHA256, digest[:]))))
}

func TestTheKeyIsToldWhichWindowOwnsItsPINDialog(t *testing.T) {
	const visible = 0x10CF0000 // WS_VISIBLE|WS_OVERLAPPEDWINDOW
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	user32 := windows.NewLazySystemDLL("user32.dll")
	window, _, err := user32.NewProc("CreateWindowExW").Call(0, uintptr(unsafe.Pointer(wide("STATIC"))), 0, visible, 0, 0, 400, 300, 0, 0, 0, 0)
	if window == 0 {
		t.Fatal(err)
	}
	defer func() { _, _, _ = user32.NewProc("DestroyWindow").Call(window) }()

	held := newCNGKey(t)
	kit.Must(held.sign(crypto.SHA256, digest[:]))
	var (
		owner uintptr
		size  uint32
	)
	status, _, _ := ncrypt.NewProc("NCryptGetProperty").Call(uintptr(held.key), uintptr(unsafe.Pointer(wide(windowHandleProperty))),
		uintptr(unsafe.Pointer(&owner)), unsafe.Sizeof(owner), uintptr(unsafe.Pointer(&size)), 0)
	if status != 0 || owner != window {
		t.Errorf("the owner is %#x, want %#x; the status is %#x", owner, window, status)
	}
}
