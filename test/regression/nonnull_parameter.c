// expect: proved
// A nonnull parameter is never null.
#include <assert.h>
__attribute__((nonnull)) void f(int* p) { assert(p); }
