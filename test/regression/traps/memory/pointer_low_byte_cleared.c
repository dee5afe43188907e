// expect: not proved
// A zero that is stored in a byte of a pointer moves it.
#include <assert.h>
static _Alignas(256) int page[64];
int main(void) {
  union { int *p; unsigned char low; } u = {&page[3]};
  u.low = 0;
  *u.p = 1;
  assert(page[0] == 0);
}
