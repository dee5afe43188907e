// expect: proved
// flags: -- -fwrapv
// Under -fwrapv, signed overflow is defined.
#include <assert.h>
int unknown(void);

int main(void) {
  int x = unknown();
  assert(x + 1 > x || x == 2147483647);
}
