// expect: proved
// Two inputs, an offset, a range of initial states and a clamp that is never reached.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float a = sample(), b = 0;
  assume(a >= 0 && a <= 0.5f);
  for (;;) {
    float u = sample(), v = sample();
    assume(u >= -1 && u <= 1 && v >= 0 && v <= 2);
    float y = 0.125f * u + 0.125f * v + 0.25f + 1.25f * a - 0.5f * b;
    if (y > 10)
      y = 10;
    b = a, a = y;
    assert(y <= 2.79f);
  }
}
