// expect: refuted
// flags: --check-memory
// A block dies when any pointer to it is freed.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int *p = malloc(sizeof *p), *q = malloc(sizeof *q);
  if (!p || !q)
    return 1;
  int *victim = nondet_int() ? q : p;
  free(victim);
  *p = 1;
}
