// expect: not proved
// A parameter may point to the global that a deep recursion writes.
#include <assert.h>
int done;
static void descend(int n) {
  if (n > 0)
    descend(n - 1);
  else
    done = 1;
}
/*@ requires \valid(p) && n > 10; */
void run(int *p, int n) {
  *p = 0;
  descend(n);
  assert(*p == 0);
}
