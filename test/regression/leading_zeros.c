// expect: proved
// A byte that is not 0 has at least 24 leading zeros.
#include <assert.h>

void normalise(unsigned value) {
  if (value != 0 && value < 256)
    assert(__builtin_clz(value) >= 24);
}
