// expect: proved
// A word that is not 0 has at most 31 trailing zeros.
#include <assert.h>

void lowest_pending(unsigned pending) {
  if (pending != 0)
    assert(__builtin_ctz(pending) < 32);
}
