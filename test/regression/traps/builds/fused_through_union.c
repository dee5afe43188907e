// expect: not proved
// flags: -- -mfma
// A product that is copied as bits may still go into a sum unrounded.
#include <assert.h>

void f(double a, double b) {
  union { double d; long long bits; } u, v;
  u.d = a * b;
  v.bits = u.bits;
  if (a >= 1 && a <= 2 && b >= 1 && b <= 2)
    assert(v.d - u.d == 0);
}
