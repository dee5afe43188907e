// expect: not proved
// A parameter may point to the global that a comparator writes.
#include <assert.h>
#include <stdlib.h>
int calls;
static int order(const void *a, const void *b) { return calls++; }
/*@ requires \valid(p); */
void sort(int *p) {
  int v[2] = {1, 2};
  *p = 0;
  qsort(v, 2, sizeof *v, order);
  assert(*p == 0);
}
