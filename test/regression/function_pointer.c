// expect: proved
// A call through a table of functions.
#include <assert.h>
int unknown(void);

static int twice(int x) { return 2 * x; }
static int successor(int x) { return x + 1; }
static int (*const table[])(int) = {twice, successor};

int main(void) {
  int y = table[unknown() ? 1 : 0](3);
  assert(y == 6 || y == 4);
}
