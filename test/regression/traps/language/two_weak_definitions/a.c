__attribute__((weak)) int get(void) { return 2; }
