// expect: not proved
// flags: --engine=filters
// Inputs of 1000 take the output past 3330.
#include <assert.h>
#define LIMIT 3330
int sample(void);

int main(void) {
  int w1 = 0, w2 = 0;
  for (;;) {
    int x = sample();
    if (x < -1000 || x > 1000)
      continue;
    int w = x + w1 - (w2 >> 1);
    w2 = w1;
    w1 = w;
    assert(w < LIMIT);
  }
}
