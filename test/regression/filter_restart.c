// expect: proved
// flags: --engine=filters
// A restart from a small state stays below the peak.
#include <assert.h>
float sample(void);
int choice(void);

int main(void) {
  float w1 = 0, w2 = 0;
  for (;;) {
    if (choice())
      w1 = 0.01f, w2 = 0;
    float x = sample();
    if (!(x >= -1 && x <= 1))
      continue;
    float w = x + w1 - 0.5f * w2;
    w2 = w1;
    w1 = w;
    assert(w < 3.4f);
  }
}
