// expect: refuted
// An alias names the same object.
#include <assert.h>
static int a;
extern int b __attribute__((alias("a")));
int main(void) {
  b = 1;
  assert(a == 0);
}
