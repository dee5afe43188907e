// expect: unknown
// Compilers differ in which argument they evaluate first.
#include <assert.h>

static int counter;
static int next(void) { return ++counter; }
static int minus(int a, int b) { return a - b; }

int main(void) {
  int d = minus(next(), next());
  assert(d == -1);
}
