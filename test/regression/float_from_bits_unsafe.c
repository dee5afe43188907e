// expect: not proved
// One more code is exactly 2.
#include <assert.h>
#include <stdint.h>
#include <string.h>
uint32_t input(void);

int main(void) {
  uint32_t fraction = input();
  if (fraction > 0x800000)
    return 0;
  uint32_t bits = 0x3f800000 + fraction;
  float x;
  memcpy(&x, &bits, sizeof x);
  assert(x >= 1 && x < 2);
}
