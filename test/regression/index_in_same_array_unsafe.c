// expect: refuted
// The index is read before the element is written.
#include <assert.h>
int unknown(void);

int main(void) {
  int a[3] = {unknown() ? 0 : 2, 0, 0};
  a[a[0]] = 1;
  assert(a[2] == 0);
}
