// expect: unknown
// A field width limits what scanf reads, so no run may pass it.
#include <assert.h>
#include <stdio.h>
int main(void) {
  int x = 0;
  scanf("%1d", &x);
  assert(x < 10);
}
