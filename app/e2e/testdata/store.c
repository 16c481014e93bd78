// Puts the certificates of a PKCS#12 file, whose password is "secret", in the user's
// store with their key.
#include <stdio.h>
#include <windows.h>
#include <wincrypt.h>

// Wine imports a key into a provider without SHA-2. Windows does too, but then opens it
// through CNG, which Wine can't. So name the provider with SHA-2, which shares its keys.
static BOOL add(HCERTSTORE store, PCCERT_CONTEXT cert) {
	static CRYPT_KEY_PROV_INFO key[64];
	DWORD size = sizeof key;
	if (CertGetCertificateContextProperty(cert, CERT_KEY_PROV_INFO_PROP_ID, key, &size)) {
		key->pwszProvName = MS_ENH_RSA_AES_PROV_W;
		key->dwProvType = PROV_RSA_AES;
		key->dwKeySpec = AT_KEYEXCHANGE; // where Wine puts the key, whatever it notes here
		CertSetCertificateContextProperty(cert, CERT_KEY_PROV_INFO_PROP_ID, 0, key);
	}
	return CertAddCertificateContextToStore(store, cert, CERT_STORE_ADD_REPLACE_EXISTING, NULL);
}

int wmain(int count, wchar_t **args) {
	static BYTE data[1 << 16];
	CRYPT_DATA_BLOB pfx = {fread(data, 1, sizeof data, _wfopen(args[1], L"rb")), data};
	HCERTSTORE from = PFXImportCertStore(&pfx, L"secret", CRYPT_USER_KEYSET), personal = CertOpenSystemStoreW(0, L"MY");
	BOOL done = from && personal;
	for (PCCERT_CONTEXT cert = NULL; done && (cert = CertEnumCertificatesInStore(from, cert));) {
		done = add(personal, cert);
	}
	if (!done) {
		printf("error %#lx\n", GetLastError());
	}
	return !(done && CertCloseStore(personal, 0));
}
