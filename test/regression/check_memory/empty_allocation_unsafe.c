// expect: refuted
// flags: --check-memory
// An allocation of no bytes has no first.
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  unsigned char n = nondet_int();
  char *s = malloc(n);
  if (s)
    s[0] = 0;
  free(s);
}
