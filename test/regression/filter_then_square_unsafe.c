// expect: refuted
// The power of the output passes 1.3.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float a = 0, b = 0, power = 0;
  for (;;) {
    float x = sample();
    assume(x >= -1 && x <= 1);
    float y = 0.25f * x + 1.25f * a - 0.5f * b;
    b = a, a = y;
    power = 0.5f * power + 0.5f * y * y;
    assert(power >= 0 && power <= 1.3f);
  }
}
