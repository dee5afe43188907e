// expect: not proved
// flags: --engine=filters
// The output comes as near to 10/3 as rounding lets it.
#include <assert.h>
#define LIMIT 3.333f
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
