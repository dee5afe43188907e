// expect: proved
// flags: --check-memory
// What alloca gives dies with the call.
#include <stdlib.h>

static char *make(void) { return malloc(4); }

int main(void) {
  char *p = make();
  if (p)
    *p = 0;
}
