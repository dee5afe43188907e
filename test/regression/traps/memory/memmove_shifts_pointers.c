// expect: refuted
// An overlapping memmove moves pointers to other elements.
#include <assert.h>
#include <string.h>
int main(void) {
  int a = 0, b = 0, c = 0, *v[3] = {&a, &b, &c};
  for (int i = 0; i < 2; i++)
    memmove(v, v + 1, 2 * sizeof *v);
  *v[0] = 1;
  assert(c == 0);
}
