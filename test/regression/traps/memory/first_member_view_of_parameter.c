// expect: refuted
// A struct may be reached through a pointer to its first member.
#include <assert.h>
struct base { int kind; };
struct derived { struct base base; int size; };
/*@ requires \valid(b) && \valid(d); */
void set(struct base *b, struct derived *d) {
  d->size = 0;
  ((struct derived *)b)->size = 1;
  assert(d->size == 0);
}
