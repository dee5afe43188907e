// expect: refuted
// Negative zero passes the test, and has its sign bit set.
#include <assert.h>
#include <stdint.h>

void encode(float value) {
  union { float real; uint32_t bits; } pun;
  pun.real = value;
  if (value >= 0)
    assert(pun.bits < 0x80000000u);
}
