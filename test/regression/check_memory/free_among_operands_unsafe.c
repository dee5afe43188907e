// expect: not proved
// flags: --check-memory
// The other operand may be evaluated first.
#include <stdlib.h>

static int release(int *p) {
  free(p);
  return 0;
}

int main(void) {
  int *p = calloc(1, sizeof *p);
  return p ? *p + release(p) : 0;
}
