// expect: not proved
// The cosine is of another angle.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (!(x >= -3 && x <= 3))
    return 0;
  double s = sin(x), c = cos(x + 0.01);
  assert(s * s + c * c < 1.001);
}
