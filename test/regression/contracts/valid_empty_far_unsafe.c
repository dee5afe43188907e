// expect: refuted
// An empty range is valid wherever it lies.
#include <assert.h>
#include <stddef.h>
//@ requires \valid(a + (from .. to));
void f(int *a, size_t from, size_t to) {
  if (from > to)
    assert(to < (size_t)1 << 40);
}
