// expect: refuted
// A store through a parameter may set a global pointer.
#include <assert.h>
int *current;
/*@ requires \valid(slot); */
void set(int **slot) {
  int x = 0, y = 0;
  current = &y;
  *slot = &x;
  *current = 1;
  assert(x == 0);
}
