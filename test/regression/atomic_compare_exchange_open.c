// expect: not proved
// A weak exchange may fail for no reason.
#include <assert.h>

static int owner;

int main(void) {
  int expected = 0;
  __atomic_compare_exchange_n(&owner, &expected, 7, 1, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  assert(owner == 7);
}
