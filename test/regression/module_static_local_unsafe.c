// expect: refuted
// The fourth call finds a phase of 3.
#include <assert.h>

void step(void) {
  static int phase = 0;
  assert(phase < 3);
  phase = (phase + 1) % 4;
}
