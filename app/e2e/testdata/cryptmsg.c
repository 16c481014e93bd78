// Has the system's CryptMsg functions decode a PKCS#7 packet and check its first
// signature. Exits with 0 if that holds, 1 if it does not, and 2 for any other failure.
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>
#include <wincrypt.h>

#define ENCODING (X509_ASN_ENCODING | PKCS_7_ASN_ENCODING)

static void need(int done, const char *what, int status) {
	if (!done) {
		printf("%s (%#lx)\n", what, GetLastError());
		exit(status);
	}
}

static void *parameter(HCRYPTMSG message, DWORD kind) {
	DWORD size = 0;
	need(CryptMsgGetParam(message, kind, 0, NULL, &size), "a part is missing", 2);
	void *value = malloc(size);
	need(CryptMsgGetParam(message, kind, 0, value, &size), "a part can't be read", 2);
	return value;
}

int wmain(int count, wchar_t **args) {
	static BYTE packet[1 << 16];
	FILE *file = count == 2 ? _wfopen(args[1], L"rb") : NULL;
	need(file != NULL, "the packet can't be opened", 2);
	DWORD size = fread(packet, 1, sizeof packet, file);

	HCRYPTMSG message = CryptMsgOpenToDecode(ENCODING, 0, 0, 0, NULL, NULL);
	need(message && CryptMsgUpdate(message, packet, size, TRUE), "the packet can't be decoded", 2);
	HCERTSTORE store = CertOpenStore(CERT_STORE_PROV_MSG, ENCODING, 0, 0, message);
	need(store != NULL, "its certificates can't be read", 2);
	PCCERT_CONTEXT signer = CertGetSubjectCertificateFromStore(store, ENCODING, parameter(message, CMSG_SIGNER_CERT_INFO_PARAM));
	need(signer != NULL, "the signer's certificate is missing", 2);
	need(CryptMsgControl(message, 0, CMSG_CTRL_VERIFY_SIGNATURE, signer->pCertInfo), "the signature does not hold", 1);

	char name[256];
	CertGetNameStringA(signer, CERT_NAME_SIMPLE_DISPLAY_TYPE, 0, NULL, name, sizeof name);
	printf("%s signed by %s\n", (char *)parameter(message, CMSG_INNER_CONTENT_TYPE_PARAM), name);
	return 0;
}
