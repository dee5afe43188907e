// expect: refuted
// Separating two elements does not separate their neighbours.
#include <assert.h>
/*@ requires \valid(p + (0 .. 1)) && \valid(q) && \separated(p, q); */
void set(int *p, int *q) {
  *q = 0;
  p[1] = 1;
  assert(*q == 0);
}
