// expect: proved
// The past outputs are in a ring, so the step differs from phase to phase. The l1 norm is 1.2492.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float past[4] = {0};
  unsigned head = 0;
  for (;;) {
    float x = sample();
    assume(x >= -1 && x <= 1);
    float y = 0.25f * x + 1.25f * past[(head - 1) & 3] - 0.5f * past[(head - 2) & 3];
    past[head & 3] = y;
    head++;
    assert(y <= 1.26f);
  }
}
