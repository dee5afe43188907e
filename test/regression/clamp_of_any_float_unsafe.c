// expect: refuted
// A NaN fails both tests, and comes through this clamp.
#include <assert.h>
float sample(void);

int main(void) {
  for (float y = 0;;) {
    float x = sample();
    x = x > 1 ? 1 : x < -1 ? -1 : x;
    y = 0.5f * y + 0.5f * x;
    assert(y <= 1);
  }
}
