// expect: unknown
// The address of store() never leaves the file, so only set() calls it, and no other call refutes.
#include <assert.h>

static int level;
static void store(int value) { level = value; }
static void (*const actions[])(int) = {store};

void set(int value) {
  if (value < 10)
    actions[0](value);
}

void check(void) { assert(level < 10); }
