// expect: proved
#include <assert.h>
#include <math.h>
void f(double x) {
  double y = fmin(fmax(x, 0), 1);
  assert(y <= 1);
}
