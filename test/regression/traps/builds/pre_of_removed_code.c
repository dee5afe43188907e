// expect: refuted
// A precondition that is commented out with its function binds no other.
#include <assert.h>

// void old(int x); // Pre: x > 0
void f(int x) { assert(x > 0); }
