// expect: refuted
// memcpy may replace a part of a scalar.
#include <assert.h>
#include <string.h>
int main(void) {
  unsigned a = 0x11111111, b = 0x22222222;
  memcpy((char *)&a + 1, &b, 2);
  assert(a == 0x11111111 || a == b);
}
