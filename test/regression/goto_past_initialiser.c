// expect: proved
// A jump past a declaration leaves the variable arbitrary.
#include <assert.h>
int unknown(void);

int main(void) {
  int skip = 0;
  if (skip)
    goto use;
  int x = 5;
use:
  assert(x == 5);
}
