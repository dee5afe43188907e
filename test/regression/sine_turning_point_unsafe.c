// expect: not proved
// Both ends are below the limit, but the peak is between them.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (x >= 0 && x <= 1.7)
    assert(sin(x) < 0.999);
}
