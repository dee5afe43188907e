// expect: proved
// Whatever NaN the first call lets through is quiet, so the second skips it.
#include <assert.h>
#include <math.h>

float sample(void);

int main(void) {
  for (float y = 0;;) {
    y = 0.5f * y + 0.5f * fminf(fmaxf(sample(), -1), 1);
    assert(y <= 1);
  }
}
