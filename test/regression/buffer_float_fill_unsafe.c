// expect: refuted
// Bytes of 0xff make NaNs.
#include <assert.h>
#include <string.h>

unsigned next(void);
static float levels[2000];

int main(void) {
  unsigned count = next() % 1999 + 1;
  unsigned slot = next() % 2000;
  memset(levels, 0xff, count * sizeof levels[0]);
  assert(levels[slot] >= 0);
}
