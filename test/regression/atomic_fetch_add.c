// expect: proved
// The operation gives the old value.
#include <assert.h>

static unsigned tickets = 5;

int main(void) {
  unsigned mine = __atomic_fetch_add(&tickets, 1, __ATOMIC_SEQ_CST);
  assert(mine == 5 && tickets == 6);
}
