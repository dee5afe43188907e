// expect: proved
// Each call would triple the length of the numbers in the range of x, if they were not rounded.
#include <assert.h>
#include <math.h>
double input(void);

int main(void) {
  double x = input();
  if (!(x >= 0.1 && x <= 0.9))
    return 0;
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  x = pow(x, 3);
  assert(x < 1);
}
