// expect: not proved
// The range holds the pole at pi/2.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (x >= 1 && x <= 1.571)
    assert(tan(x) > 0);
}
