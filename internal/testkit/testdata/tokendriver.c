// A PKCS#11 driver that passes every call on to the one at INNER, but signs and
// searches as the files in FOLDER say. The compiler is given both.
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>

typedef unsigned long ulong;
typedef ulong sign_function(ulong session, void *data, ulong size, void *signature, ulong *length);
typedef ulong find_function(ulong session, ulong *objects, ulong most, ulong *count);
typedef struct { ulong slot, state, flags, error; } session_info;

// CK_FUNCTION_LIST of version 2.40, and places in it.
typedef struct { unsigned char version[2]; void *functions[68]; } function_list;
enum { GET_SESSION_INFO = 15, FIND_OBJECTS = 27, SIGN = 43 };
enum { CKS_RO_PUBLIC_SESSION = 0, CKR_GENERAL_ERROR = 5, CKR_DEVICE_REMOVED = 0x32 };

static function_list list;
static sign_function *inner_sign;
static find_function *inner_find;

static ulong find(ulong session, ulong *objects, ulong most, ulong *count) {
	session_info info = {0};
	ulong (*get_info)(ulong, session_info *) = list.functions[GET_SESSION_INFO];
	get_info(session, &info);
	if (info.state == CKS_RO_PUBLIC_SESSION && access(FOLDER "/hidden", F_OK) == 0) return *count = 0;
	return inner_find(session, objects, most, count);
}

static ulong sign(ulong session, void *data, ulong size, void *signature, ulong *length) {
	if (signature) { // without one, the call only asks for its length
		FILE *tally = fopen(FOLDER "/asked", "a"), *limit = fopen(FOLDER "/limit", "r");
		fputc('.', tally);
		long asked = ftell(tally), allowed = asked;
		fclose(tally);
		if (limit) {
			fscanf(limit, "%ld", &allowed);
			fclose(limit);
		}
		while (access(FOLDER "/untouched", F_OK) == 0) usleep(10000);
		if (asked > allowed) return CKR_DEVICE_REMOVED;
	}
	return inner_sign(session, data, size, signature, length);
}

ulong C_GetFunctionList(function_list **out) {
	ulong (*get)(function_list **) = dlsym(dlopen(INNER, RTLD_NOW), "C_GetFunctionList");
	if (!get || get(out)) return CKR_GENERAL_ERROR;
	list = **out;
	inner_sign = list.functions[SIGN];
	list.functions[SIGN] = sign;
	inner_find = list.functions[FIND_OBJECTS];
	list.functions[FIND_OBJECTS] = find;
	*out = &list;
	return 0;
}
