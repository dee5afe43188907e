// expect: proved
// A static local starts from its initialiser and stays in range.
#include <assert.h>

void step(void) {
  static int phase = 0;
  assert(phase < 3);
  phase = (phase + 1) % 3;
}
