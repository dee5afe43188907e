// expect: proved
// A positive float has no sign bit.
#include <assert.h>
#include <stdint.h>
#include <string.h>
float input(void);

int main(void) {
  float x = input();
  uint32_t bits;
  memcpy(&bits, &x, sizeof bits);
  if (x > 0)
    assert(bits >> 31 == 0);
}
