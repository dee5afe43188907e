// expect: refuted
// A relation that all but one of forty branches keep, on 2^40 paths.
#include <assert.h>
int unknown(void);

#define STEP(k) if (unknown()) { x += k; y += 2 * (k) + ((k) == 37); }
#define FIVE(k) STEP(k) STEP(k + 1) STEP(k + 2) STEP(k + 3) STEP(k + 4)

int main(void) {
  int x = 0, y = 0;
  while (unknown() && x < 100000) {
    FIVE(1) FIVE(6) FIVE(11) FIVE(16) FIVE(21) FIVE(26) FIVE(31) FIVE(36)
  }
  assert(y == 2 * x);
  return 0;
}
