// expect: not proved
// flags: --check-memory
// What a function of the library accesses is not taken for granted.
#include <stdlib.h>

static int compare(const void *a, const void *b) { return 0; }

int main(void) {
  int a[4] = {0};
  qsort(a, 5, sizeof *a, compare);
}
