// expect: proved
// flags: --check-memory
// The size that is asked for may have wrapped around.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  unsigned n = nondet_int();
  if (n == 0 || n > 0x3fffffff)
    return 0;
  int *a = malloc(n * 4);
  if (!a)
    return 1;
  a[n - 1] = 0;
  free(a);
}
