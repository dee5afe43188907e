// expect: refuted
// The struct around one parameter may be another parameter.
#include <assert.h>
#include <stddef.h>
struct link { struct link *next; };
struct item { int value; struct link link; };
/*@ requires \valid(l) && \valid(item); */
void mark(struct link *l, struct item *item) {
  item->value = 0;
  ((struct item *)((char *)l - offsetof(struct item, link)))->value = 1;
  assert(item->value == 0);
}
