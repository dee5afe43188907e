// expect: refuted
// flags: --function=f
// A precondition whose next line limits it is not assumed in full.
#include <assert.h>

/* Pre: x > 0
   if mode == 1 */
void f(int x, int mode) { assert(x > 0); }
