extern int ready;
__attribute__((constructor)) static void start(void) { ready = 1; }
