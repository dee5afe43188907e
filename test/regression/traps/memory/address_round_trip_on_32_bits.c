// expect: not proved
// flags: --data-model=ILP32
// A pointer survives a 32-bit integer on a 32-bit target.
#include <assert.h>
int main(void) {
  int x = 0;
  unsigned n = (unsigned)&x;
  *(int *)n = 1;
  assert(x == 0);
}
