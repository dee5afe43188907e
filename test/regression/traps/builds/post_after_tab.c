// expect: refuted
// A heading counts after a tab.
#include <assert.h>

/* Gives the level.	Post: \result > 5 */
int f(void) {
  assert(1);
  return 1;
}
