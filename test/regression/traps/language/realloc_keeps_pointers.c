// expect: not proved
// realloc copies the pointers that the block holds.
#include <assert.h>
#include <stdlib.h>
int main(void) {
  int x = 0;
  int** p = malloc(sizeof *p);
  if (!p)
    return 0;
  *p = &x;
  p = realloc(p, 64);
  if (!p)
    return 0;
  **p = 1;
  assert(x == 0);
}
