// expect: not proved
// strncpy copies the bytes of a pointer.
#include <assert.h>
#include <string.h>
int main(void) {
  int x = 0, *p = &x, *q;
  strncpy((char *)&q, (char *)&p, sizeof p);
  if (memcmp(&p, &q, sizeof p) == 0)
    *q = 1;
  assert(x == 0);
}
