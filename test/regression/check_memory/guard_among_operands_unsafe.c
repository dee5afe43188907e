// expect: not proved
// flags: --check-memory
// An operand that ends the run may be evaluated last.
#include <stdlib.h>

int nondet_int(void);

int a[4];

static int checked(int i) {
  if (i < 0 || i > 3)
    abort();
  return 0;
}

static int at(int i) { return a[i]; }

int main(void) {
  int i = nondet_int();
  return checked(i) + at(i);
}
