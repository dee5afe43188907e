// expect: proved
// Recursion too deep to inline may still write a global.
#include <assert.h>
int unknown(void);

static int depth, other;
static void descend(int n) {
  if (n > 0)
    depth++, descend(n - 1);
}

int main(void) {
  descend(unknown());
  assert(other < 1000);
}
