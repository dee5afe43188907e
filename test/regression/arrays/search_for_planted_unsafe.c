// expect: refuted
#include <assert.h>
#include <stdlib.h>
int main(void) {
  unsigned n = (unsigned)unknown() / 16 + 2;
  int *v = calloc(n, sizeof *v);
  if (n > 50000 || !v)
    return 0;
  v[n / 2] = 8;
  unsigned i = 0;
  while (i < n && v[i] != 9)
    i++;
  assert(i < n);
}
