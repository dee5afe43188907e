// expect: refuted
// This form gives the new value.
#include <assert.h>

static unsigned tickets = 5;

int main(void) {
  unsigned mine = __atomic_add_fetch(&tickets, 1, __ATOMIC_SEQ_CST);
  assert(mine == 5 && tickets == 6);
}
