// expect: refuted
// A parameter may be null, though later code reads members behind it.
#include <assert.h>

struct point { int x, y; };

int height(const struct point *p) {
  assert(p != 0);
  return p->y > 0 ? 1 : 0;
}
