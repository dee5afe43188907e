// expect: proved
// `+=` reads its target after the call on its right.
#include <assert.h>

static int total = 1;
static int reset(void) { return total = 10, 5; }

int main(void) {
  total += reset();
  assert(total == 15);
}
