// expect: refuted
// Both operands take their inputs from one call site.
#include <assert.h>
int unknown(void);

static int digit(void) {
  int d = unknown();
  return d >= 0 && d <= 9 ? d : 0;
}
static int number(int tens, int ones) { return 10 * tens + ones; }

int main(void) { assert(number(digit(), digit()) != 37); }
