// expect: not proved
// flags: --strict -- -ffreestanding
// GCC's own uint_fast16_t is wider than Clang's.
#include <assert.h>
#include <stdint.h>

int main(void) {
  uint_fast16_t count = 65535;
  count++;
  assert(count == 0);
}
