// expect: not proved
// flags: --check-memory
// What a precondition calls valid can still be freed.
#include <stdlib.h>

/*@ requires \valid(p) && \valid(q);
    ensures \valid(q); */
void release(int *p, int *q) { free(p); }
