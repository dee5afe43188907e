// expect: not proved
// flags: -- -O2
// A compiler with no name may be Clang, whose optimiser fuses constants on any processor.
#include <assert.h>

int main(void) {
  double a = 0.1, b = 10, c = -1;
  assert(a * b + c == 0);
}
