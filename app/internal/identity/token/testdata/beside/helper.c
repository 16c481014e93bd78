__declspec(dllexport) unsigned long start(void *arguments) { return 0; }
