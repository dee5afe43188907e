// expect: refuted
// The cast may wrap as far as a box can tell, but not within the filter's ellipsoid.
#include <assert.h>
#include <stdint.h>

int sample(void);

int main(void) {
  int16_t a = 0, b = 0;
  for (;;) {
    const int s = sample();
    if (s < -12000 || s > 12000)
      continue;
    const int32_t sum = (3277 * s + 22938 * a - 9830 * b + 8192) >> 14;
    b = a;
    a = (int16_t)sum;
    assert(-14000 <= a && a <= 14000);
  }
}
