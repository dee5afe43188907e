// expect: proved
// The range ends before the peak at pi/2.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (x >= 0 && x <= 1.5)
    assert(sin(x) < 0.999);
}
