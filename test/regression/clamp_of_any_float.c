// expect: proved
// The second test rules out a NaN, so the first bounds the value.
#include <assert.h>
float sample(void);

int main(void) {
  for (float y = 0;;) {
    float x = sample();
    x = x > 1 ? 1 : x > -1 ? x : -1;
    y = 0.5f * y + 0.5f * x;
    assert(y <= 1);
  }
}
