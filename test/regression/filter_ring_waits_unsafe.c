// expect: refuted
// The l1 norm is 1.2492.
#include <assert.h>

float sample(void);

int main(void) {
  float past[4] = {0};
  for (unsigned head = 0;;) {
    float x = sample();
    if (!(x >= -1 && x <= 1))
      continue;
    float y = 0.25f * x + 1.25f * past[(head + 3) % 4] - 0.5f * past[(head + 2) % 4];
    past[head] = y;
    head = (head + 1) % 4;
    assert(y <= 1.24f);
  }
}
