// expect: refuted
// A compound literal that is evaluated again is one object, whose old value it may read.
#include <assert.h>
struct s {
  int a;
};
int main(void) {
  struct s start = {1}, *p = &start;
  int i = 0;
again:
  p = &(struct s){p->a + 1};
  if (++i < 2)
    goto again;
  assert(p->a != 3);
}
