// expect: proved
// A write to the low byte keeps the high one.
#include <assert.h>
#include <stdint.h>

void update(uint8_t byte) {
  union { uint16_t word; uint8_t bytes[2]; } reg = {.word = 0x1200};
  reg.bytes[0] = byte;
  assert(reg.word / 256 == 0x12);
}
