// expect: proved
// A product with one factor twice has the sign of the rest.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float gain = sample(), x = sample();
  assume(gain >= 0 && gain <= 2 && x >= -100 && x <= 100);
  assert(gain * x * x >= 0);
}
