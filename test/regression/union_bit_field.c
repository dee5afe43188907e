// expect: proved
// Three bits above the lowest two reach 28.
#include <assert.h>
#include <stdint.h>

void select_mode(unsigned mode) {
  union {
    uint32_t word;
    struct { uint32_t enable : 2, mode : 3; } bits;
  } reg = {.word = 0};
  reg.bits.mode = mode;
  assert(reg.word <= 28);
}
