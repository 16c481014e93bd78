// A PKCS#11 driver that only starts. Like YubiKey's, it imports a DLL from its own folder.
__declspec(dllimport) unsigned long start(void *arguments);

#pragma pack(1)
static struct {
	unsigned char version[2];
	unsigned long (*C_Initialize)(void *);
} list = {{2, 40}};

__declspec(dllexport) unsigned long C_GetFunctionList(void **out) {
	list.C_Initialize = start;
	*out = &list;
	return 0;
}
