// expect: refuted
// A division that a short circuit skips excludes no run.
#include <assert.h>
int unknown(void);

int main(void) {
  int d = unknown();
  int big = d != 0 && 100 / d > 1;
  assert(d != 0);
}
