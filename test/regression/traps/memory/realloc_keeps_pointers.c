// expect: not proved
// realloc carries the pointers in a block to the new one.
#include <assert.h>
#include <stdlib.h>
int main(void) {
  int x = 0, **v = malloc(sizeof *v);
  if (!v)
    return 0;
  *v = &x;
  if ((v = realloc(v, 64)))
    **v = 1;
  assert(x == 0);
}
