// expect: not proved
// A stored NaN is not at least 0.
#include <assert.h>
float input(void);
unsigned position(void);
static float levels[1000];

int main(void) {
  for (;;) {
    unsigned i = position(), j = position();
    if (i >= 1000 || j >= 1000)
      continue;
    float v = input();
    if (!(v < 0 || v > 1))
      levels[i] = v;
    assert(levels[j] >= 0);
  }
}
