// expect: refuted
// Pointers to bytes may give words that overlap in part.
#include <assert.h>
#include <string.h>
/*@ requires \valid(p + (0 .. 3)) && \valid(q + (0 .. 3)) && p != q; */
void put(char *p, char *q) {
  unsigned a = 0, b = ~0u;
  memcpy(p, &a, 4);
  memcpy(q, &b, 4);
  memcpy(&a, p, 4);
  assert(a == 0);
}
