// expect: not proved
// A function that assigns bytes may copy a pointer into them.
#include <assert.h>
/*@ assigns to[0 .. n - 1]; */
void copy(char *to, const char *from, unsigned n);
int main(void) {
  int x = 0, *p = &x, *q = 0;
  copy((char *)&q, (char *)&p, sizeof p);
  if (q)
    *q = 1;
  assert(x == 0);
}
