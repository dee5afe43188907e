// expect: refuted
// flags: --check-memory
// Only the start of a block can be freed.
#include <stdlib.h>

int main(void) {
  char *p = malloc(4);
  if (p)
    free(p + 1);
}
