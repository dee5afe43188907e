// expect: refuted
// Bit-fields of two members of a union share bits.
#include <assert.h>
int main(void) {
  union { struct { unsigned a : 4, b : 12; } x; struct { unsigned c : 8, d : 8; } y; } u = {{0, 0}};
  u.y.d = 1;
  assert(u.x.b == 0);
}
