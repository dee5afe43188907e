// expect: not proved
// Structs of one union share their common initial members.
#include <assert.h>
struct a { int kind; int x; };
struct b { int kind; double y; };
union any { struct a a; struct b b; };
/*@ requires \valid(p) && \valid(q); */
void set(struct a *p, struct b *q) {
  p->kind = 0;
  q->kind = 1;
  assert(p->kind == 0);
}
