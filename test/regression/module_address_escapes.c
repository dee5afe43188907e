// expect: proved
// Callers get a copy, and cannot change the limit.
#include <assert.h>

static int limit = 10;

int get_limit(void) { return limit; }

void check(void) { assert(limit == 10); }
