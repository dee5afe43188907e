// expect: proved
// flags: --check-memory
// A block that has been moved is dead.
#include <stdlib.h>

int main(void) {
  int *small = malloc(2 * sizeof *small);
  if (!small)
    return 1;
  int *large = realloc(small, 8 * sizeof *large);
  if (large)
    large[7] = 1;
  else
    small[1] = 1;
}
