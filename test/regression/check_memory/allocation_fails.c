// expect: proved
// flags: --check-memory
// An allocation may give null.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 1)
    return 0;
  int *a = malloc(n * sizeof *a);
  if (!a)
    return 1;
  for (int i = 0; i < n; i++)
    a[i] = 0;
  free(a);
}
