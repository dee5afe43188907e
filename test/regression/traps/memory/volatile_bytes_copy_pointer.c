// expect: not proved
// A copy through volatile bytes carries a pointer.
#include <assert.h>
int main(void) {
  int x = 0, *p = &x, *q;
  const volatile unsigned char *from = (void *)&p;
  for (unsigned i = 0; i < sizeof p; i++)
    ((unsigned char *)&q)[i] = from[i];
  *q = 1;
  assert(x == 0);
}
