// expect: refuted
// flags: --function=f
// A Pre: that ends the line of a prototype is not about the next function.
#include <assert.h>

void other(int x); // Pre: x > 0

void f(int x, int mode) { assert(x > 0); }
