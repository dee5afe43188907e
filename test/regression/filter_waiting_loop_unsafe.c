// expect: not proved
// flags: --engine=filters
// The inner loop shifts the state, which is no move of the filter.
#include <assert.h>
float sample(void);
int choice(void);

int main(void) {
  float w1 = 0, w2 = 0;
  for (;;) {
    float x = sample();
    if (!(x >= -1 && x <= 1))
      return 0;
    float w = x + w1 - 0.5f * w2;
    w2 = w1;
    w1 = w;
    assert(w < 3.4f);
    while (choice())
      w2 = -w1;
  }
}
