// expect: proved
// A strong exchange succeeds if the values are equal.
#include <assert.h>

static int owner;

int main(void) {
  int expected = 0;
  __atomic_compare_exchange_n(&owner, &expected, 7, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  assert(owner == 7);
}
