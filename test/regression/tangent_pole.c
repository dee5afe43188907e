// expect: proved
// The range ends before the pole.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (x >= 1 && x <= 1.57)
    assert(tan(x) > 0);
}
