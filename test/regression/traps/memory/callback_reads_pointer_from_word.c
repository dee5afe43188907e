// expect: not proved
// A callback may take a pointer from an integer that memcpy filled.
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
static uintptr_t cookie;
static int order(const void *a, const void *b) { return *(int *)cookie = 1; }
int main(void) {
  int x = 0, *p = &x, v[2] = {1, 2};
  memcpy(&cookie, &p, sizeof p);
  qsort(v, 2, sizeof *v, order);
  assert(x == 0);
}
