// expect: unknown
// A jump past a declaration leaves a live variable as it was.
#include <assert.h>
int main(void) {
  goto a;
b:
  goto c;
a:;
  int x = 1;
  goto b;
c:
  assert(x == 1);
}
