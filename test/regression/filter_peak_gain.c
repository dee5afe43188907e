// expect: proved
// flags: --engine=filters
// The impulse response has an l1 norm of 10/3.
#include <assert.h>
#define LIMIT 3.34f
float sample(void);

int main(void) {
  float w1 = 0, w2 = 0;
  for (;;) {
    float x = sample();
    if (!(x >= -1 && x <= 1))
      continue;
    float w = x + w1 - 0.5f * w2;
    w2 = w1;
    w1 = w;
    assert(w < LIMIT);
  }
}
