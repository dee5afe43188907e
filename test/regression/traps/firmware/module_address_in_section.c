// expect: not proved
// Code that walks the section finds the address.
#include <assert.h>

static int level;
static int *const entry __attribute__((used, section(".params"))) = &level;

void check(void) { assert(level == 0); }
