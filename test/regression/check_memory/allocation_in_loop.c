// expect: proved
// flags: --check-memory
// Each round has a block of its own.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  while (nondet_int()) {
    int n = nondet_int();
    if (n < 1)
      continue;
    char *p = malloc(n);
    if (!p)
      continue;
    p[n - 1] = 0;
    free(p);
  }
}
