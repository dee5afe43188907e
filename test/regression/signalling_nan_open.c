// expect: unknown
#include <assert.h>
#include <math.h>
void f(double x) {
  double y = fmin(x, 1);
  assert(y <= 1);
}
