// expect: unknown
// An access does not make its index valid.
#include <assert.h>
int unknown(void);

int main(void) {
  int a[4], i = unknown();
  if (i < 0 || i > 4)
    return 0;
  a[i] = 0;
  assert(i < 4);
}
