// expect: not proved
// flags: --engine=filters
// A restart at 2.5 adds to the response of the next input.
#include <assert.h>
float sample(void);
int choice(void);

int main(void) {
  float w1 = 0, w2 = 0;
  for (;;) {
    if (choice())
      w1 = 2.5f, w2 = 0;
    float x = sample();
    if (!(x >= -1 && x <= 1))
      continue;
    float w = x + w1 - 0.5f * w2;
    w2 = w1;
    w1 = w;
    assert(w < 3.4f);
  }
}
