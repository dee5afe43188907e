// expect: not proved
// GCC evaluates the initialiser of a range of elements once.
#include <assert.h>
int main(void) {
  int n = 0;
  int a[3] = {[0 ... 2] = ++n};
  assert(n == 3);
}
