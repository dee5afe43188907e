// expect: refuted
// 256 has only 23 leading zeros.
#include <assert.h>

void normalise(unsigned value) {
  if (value != 0 && value <= 256)
    assert(__builtin_clz(value) >= 24);
}
