// expect: refuted
// flags: --check-memory
// What alloca gives dies with the call.
#include <alloca.h>

static char *make(void) { return alloca(4); }

int main(void) {
  char *p = make();
  if (p)
    *p = 0;
}
