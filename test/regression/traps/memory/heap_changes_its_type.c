// expect: not proved
// A store gives allocated memory a new type.
#include <assert.h>
#include <string.h>
/*@ requires \valid(p) && \valid(q); */
void reuse(int *p, float *q) {
  int r;
  *p = 0;
  *q = 1;
  memcpy(&r, p, sizeof r);
  assert(r == 0);
}
