// expect: not proved
// One block of alloca may end where another begins.
#include <assert.h>
int main(void) {
  char *last = 0;
  for (int i = 0; i < 100; i++) {
    char *p = __builtin_alloca(16);
    assert(p + 16 != last);
    last = p;
  }
}
