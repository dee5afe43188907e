// expect: refuted
// flags: --function=f
// A Pre: above a macro is not about the next function.
#include <assert.h>

// Pre: x > 0
#define INVERSE(x) (1 / (x))

void f(int x, int mode) { assert(x > 0); }
