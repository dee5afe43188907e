// expect: refuted
// Of two NaNs, one comes through.
#include <assert.h>
#include <math.h>

float sample(void);

int main(void) {
  for (float y = 0;;) {
    y = 0.5f * y + 0.5f * fminf(fmaxf(sample(), sample()), NAN);
    assert(y <= 1);
  }
}
