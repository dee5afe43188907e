// expect: refuted
// A factor that comes three times keeps its sign.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float gain = sample(), x = sample();
  assume(gain >= 0 && gain <= 2 && x >= -100 && x <= 100);
  assert(gain * x * x * x >= 0);
}
