// expect: not proved
// Callers get the address, and may write through it.
#include <assert.h>

static int limit = 10;

int *get_limit(void) { return &limit; }

void check(void) { assert(limit == 10); }
