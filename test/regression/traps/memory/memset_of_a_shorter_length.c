// expect: refuted
// memset clears no more than it is told, whatever malloc was told.
#include <assert.h>
#include <stdlib.h>
#include <string.h>
_Bool nondet_bool(void);
int main(void) {
  size_t n = 2000 + nondet_bool();
  char *p = malloc(n);
  if (!p)
    return 0;
  for (size_t i = 0; i < n; i++)
    p[i] = 1;
  n = 10;
  memset(p, 0, n);
  for (size_t i = 0; i < 2000; i++)
    assert(p[i] == 0);
}
