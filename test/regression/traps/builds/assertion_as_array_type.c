// expect: not proved
// An assertion that is written as an array type may have an argument that only a run knows.
#include <assert.h>

#define ASSERT(x) typedef char checked[(x) ? 1 : -1]

void f(int n) {
  assert(1);
  ASSERT(n > 0);
}
