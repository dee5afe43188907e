// expect: proved
// An array parameter with static is never null.
#include <assert.h>
void f(int p[static 2]) { assert(p); }
