// expect: not proved
// flags: -- -mfma
// A decrement is a sum, and may take the product unrounded.
#include <assert.h>

void f(double a, double b) {
  double t = a * b;
  if (t == 2) {
    t--;
    assert(t == 1);
  }
}
