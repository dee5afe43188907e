// expect: not proved
// The control register can flush subnormal results to zero.
#include <assert.h>
int main(void) {
  __builtin_ia32_ldmxcsr(0x9FC0);
  float x = 1e-30f, y = 1e-10f;
  assert(x * y > 0);
}
