// expect: proved
// The second stage runs on every fourth sample.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float fast = 0, a = 0, b = 0;
  int count = 0;
  for (;;) {
    float x = sample();
    assume(x >= -1 && x <= 1);
    fast = 0.5f * fast + 0.5f * x;
    if (++count == 4) {
      count = 0;
      float y = 0.25f * fast + 1.25f * a - 0.5f * b;
      b = a, a = y;
      assert(y <= 1.26f);
    }
  }
}
