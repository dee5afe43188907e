// expect: refuted
// An assertion macro that begins with a declaration is no static assertion.
#include <assert.h>

#define ASSERT(x) extern int failures; if (!(x)) failures++
int failures;

int main(void) {
  ASSERT(failures > 0);
  assert(1);
}
