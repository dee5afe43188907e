// expect: proved
// flags: -- --target=thumbebv7em-none-eabi
// The last byte is the low one on a big-endian target.
#include <assert.h>
#include <stdint.h>

void update(uint8_t byte) {
  union { uint16_t word; uint8_t bytes[2]; } reg = {.word = 0};
  reg.bytes[1] = byte;
  assert(reg.word < 256);
}
