// expect: proved
// flags: --check-memory
// A pointer walks up to the end of an allocation.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 1)
    return 0;
  short *first = malloc(n * sizeof *first);
  if (!first)
    return 1;
  for (short *p = first, *end = first + n; p < end; p++)
    *p = 1;
  free(first);
}
