// expect: proved
// Constant loops over small arrays are unrolled.
#include <assert.h>

double __VERIFIER_nondet_double(void);
static const double a[2][2] = {{0.5, 0.25}, {0, 0.5}};

int main(void) {
  double x[2] = {0}, next[2];
  for (;;) {
    double u = __VERIFIER_nondet_double();
    if (!(u >= -1 && u <= 1))
      return 0;
    for (int i = 0; i < 2; i++) {
      next[i] = u;
      for (int j = 0; j < 2; j++)
        next[i] += a[i][j] * x[j];
    }
    __builtin_memcpy(x, next, sizeof x);
    assert(x[0] <= 10);
  }
}
