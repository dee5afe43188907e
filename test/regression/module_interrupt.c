// expect: proved
// A function that is no handler sees only the state between calls.
#include <assert.h>

static int busy;

void work(void) {
  busy = 1;
  __asm__ volatile("" ::: "memory");
  busy = 0;
}

void check(void) { assert(!busy); }
