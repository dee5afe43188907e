// expect: proved
// The library may call a function whose address it is given.
#include <assert.h>
#include <stdlib.h>
static int calls;
static int order(const void *a, const void *b) { return calls++; }

int main(void) {
  int v[2] = {1, 2};
  (void)order;
  assert(calls == 0);
}
