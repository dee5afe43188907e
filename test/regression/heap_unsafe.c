// expect: refuted
// Allocation may fail, and calloc gives zeros.
#include <assert.h>
#include <stdlib.h>

int main(void) {
  int *p = calloc(2, sizeof *p);
  assert(p);
  p[0] = 4;
  assert(p[0] + p[1] == 4);
  free(p);
}
