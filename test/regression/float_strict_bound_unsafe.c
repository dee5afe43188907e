// expect: refuted
// The float before 1 is 0.99999994.
#include <assert.h>

float sample(void);

int main(void) {
  float phase = 0;
  for (;;) {
    float next = sample();
    if (next >= 0 && next < 1.0f)
      phase = next;
    assert((int)(phase * 255.99999f) < 256 && phase <= 0.9999999f);
  }
}
