// expect: not proved
// A bit-field over a pointer moves it within its object.
#include <assert.h>
static _Alignas(16) char bytes[16];
int main(void) {
  union { char *p; struct { unsigned tag : 2; } bits; } u = {bytes};
  u.bits.tag = 1;
  *u.p = 1;
  assert(bytes[1] == 0);
}
