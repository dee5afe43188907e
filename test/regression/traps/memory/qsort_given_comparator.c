// expect: not proved
// A comparator that is a parameter may be a function of this file.
#include <assert.h>
#include <stdlib.h>
typedef int Order(const void *, const void *);
static int calls;
static int counting(const void *a, const void *b) { return calls++; }
Order *default_order(void) { return counting; }
void sort(Order *order) {
  int v[2] = {1, 2};
  calls = 0;
  qsort(v, 2, sizeof *v, order);
  assert(calls == 0);
}
