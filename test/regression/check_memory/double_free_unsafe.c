// expect: refuted
// flags: --check-memory
// A pointer may be freed again only if it is null.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  char *p = malloc(4);
  while (nondet_int()) {
    free(p);
  }
  free(p);
}
