// expect: not proved
// A store to a byte of a pointer moves it within its object.
#include <assert.h>
static _Alignas(256) int page[64];
int main(void) {
  union { int *p; unsigned char low; } u = {page};
  u.low = 8;
  *u.p = 1;
  assert(page[2] == 0);
}
