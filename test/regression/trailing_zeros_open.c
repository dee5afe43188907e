// expect: not proved
// The builtin is undefined for 0.
#include <assert.h>

void lowest_pending(unsigned pending) {
  if (pending < 16)
    assert(__builtin_ctz(pending) < 32);
}
