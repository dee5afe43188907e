// expect: not proved
// flags: --engine=filters
// At 0.53 the peak is above the limit.
#include <assert.h>
float sample(void);
int choice(void);

int main(void) {
  float pole = sample();
  if (!(pole >= 0.49f && pole <= 0.53f))
    return 0;
  float w1 = 0, w2 = 0;
  for (;;) {
    float x = sample();
    if (!(x >= -1 && x <= 1))
      continue;
    float w = x + w1 - pole * w2;
    w2 = w1;
    w1 = w;
    assert(w < 3.4f);
  }
}
