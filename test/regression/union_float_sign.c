// expect: proved
// A positive float has a clear sign bit.
#include <assert.h>
#include <stdint.h>

void encode(float value) {
  union { float real; uint32_t bits; } pun;
  pun.real = value;
  if (value > 0)
    assert(pun.bits < 0x80000000u);
}
