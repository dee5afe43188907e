// expect: refuted
// A condition under another counts after an empty line too.
#include <assert.h>

/* Post: \result > 0

         \result > 5 */
int f(void) {
  assert(1);
  return 1;
}
