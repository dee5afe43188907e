// expect: unknown
// A variable may be read before or after a call that changes it.
#include <assert.h>

static int g = 1;
static int bump(void) { return g += 10, 0; }

int main(void) {
  int sum = g + bump();
  assert(sum == 1);
}
