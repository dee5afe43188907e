// expect: proved
// flags: --check-memory
// Only memmove may copy between bytes that overlap.
#include <string.h>

int nondet_int(void);

int main(void) {
  char text[64] = {0};
  unsigned n = nondet_int();
  if (n < 32)
    memmove(text + 1, text, n);
}
