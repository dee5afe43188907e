// expect: not proved
// A comment does not end a pragma.
#include <assert.h>

#pragma GCC optimize /* for speed */ ("fast-math")

void f(double x) {
  if (x >= 0 && x <= 1)
    assert(x + 1e30 - 1e30 == 0);
}
