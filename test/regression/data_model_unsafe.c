// expect: refuted
// flags: --data-model=ILP32
// `long` has 32 bits under ILP32.
#include <assert.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

int main(void) {
  unsigned long x = ULONG_MAX;
  x += 1UL;
  assert(x != 0 && sizeof(void *) >= 4);
}
