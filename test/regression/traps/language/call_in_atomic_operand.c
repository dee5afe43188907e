// expect: not proved
// A call in the operand of an atomic operation is made.
#include <assert.h>
#include <stdatomic.h>
atomic_int cell;
static int checked(int v) {
  assert(v > 0);
  return v;
}
int good(void) { return checked(1); }
void bad(void) { atomic_store(&cell, checked(0)); }
