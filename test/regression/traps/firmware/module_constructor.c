// expect: unknown
// True, since the constructor has run, so no run from the initial values may refute it.
#include <assert.h>

static int level;
__attribute__((constructor)) static void start(void) { level = 1; }

void check(void) { assert(level == 1); }
