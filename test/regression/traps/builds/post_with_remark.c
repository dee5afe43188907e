// expect: not proved
// flags: --strict
// A line under a condition that is no term counts as not checked.
#include <assert.h>

/* Post: \result > 0
         \result > 5 (in every mode) */
int f(void) {
  assert(1);
  return 1;
}
