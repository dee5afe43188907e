// expect: refuted
// The fourth echo is above the bound.
#include <assert.h>
#include <stdlib.h>

float nondet_float(void);

int main(void) {
  const unsigned length = 4410;
  float *line = calloc(length, sizeof *line);
  if (!line)
    return 0;
  for (unsigned at = 0;; at = (at + 1) % length) {
    float x = nondet_float();
    if (!(x >= -1 && x <= 1))
      x = 0;
    float y = line[at];
    line[at] = x + 0.5f * y;
    assert(y < 1.8f);
  }
}
