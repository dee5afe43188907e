// expect: refuted
// A struct assignment writes the member that a parameter points to.
#include <assert.h>
struct pair { int a, b; };
/*@ requires \valid(s) && \valid(p); */
void set(struct pair *s, int *p) {
  *p = 0;
  *s = (struct pair){1, 1};
  assert(*p == 0);
}
