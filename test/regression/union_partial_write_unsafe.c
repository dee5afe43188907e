// expect: refuted
// The write is to the high byte.
#include <assert.h>
#include <stdint.h>

void update(uint8_t byte) {
  union { uint16_t word; uint8_t bytes[2]; } reg = {.word = 0x1200};
  reg.bytes[1] = byte;
  assert(reg.word / 256 == 0x12);
}
