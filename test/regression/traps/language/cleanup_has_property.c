// expect: not proved
// A cleanup function is called when its variable leaves scope.
#include <assert.h>
static void release(int* p) { assert(*p == 0); }
void good(void) {
  int x = 0;
  release(&x);
}
void bad(void) { __attribute__((cleanup(release))) int x = 1; }
