// expect: proved
// flags: -- -ffast-math
#include <assert.h>
void f(double x, unsigned n) {
  double y = x > 0 && x < 1 ? x * 2 : 0;
  assert(n % 8 < 8);
}
