// expect: proved
// The squares of a sine and a cosine add up to about 1.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (!(x >= -3 && x <= 3))
    return 0;
  double s = sin(x), c = cos(x);
  assert(s * s + c * c < 1.001);
}
