// expect: not proved
// The operands of an atomic operation are evaluated.
#include <assert.h>
#define CHECKED(v)                                                                                 \
  ({                                                                                               \
    assert((v) > 0);                                                                               \
    (v);                                                                                           \
  })
int cell;
void other(void) { assert(sizeof cell > 1); }
void reset(void) { __atomic_store_n(&cell, CHECKED(0), __ATOMIC_SEQ_CST); }
