// expect: proved
// Allocation may fail, and calloc gives zeros.
#include <assert.h>
#include <stdlib.h>

int main(void) {
  int *p = calloc(2, sizeof *p);
  if (!p)
    return 0;
  p[0] = 4;
  assert(p[0] + p[1] == 4);
  free(p);
}
