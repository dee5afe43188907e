// expect: refuted
// flags: --check-memory
// The block of the round before is not the newest.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  char *last = 0;
  while (nondet_int()) {
    char *p = malloc(4);
    if (!p)
      return 1;
    if (last)
      *last = 0;
    free(p);
    last = p;
  }
}
