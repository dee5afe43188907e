// expect: refuted
// flags: --check-memory
// The length of a copy must fit both sides.
#include <string.h>

int nondet_int(void);

int main(void) {
  char from[64] = {0}, to[16];
  unsigned n = nondet_int();
  if (n <= sizeof from)
    memcpy(to, from, n);
}
