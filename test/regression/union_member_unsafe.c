// expect: refuted
// A write to one member of a union changes the others, but not its neighbours.
#include <assert.h>

int main(void) {
  struct { int tag; union { int i; float f; } u; } v = {1, {0}};
  v.u.f = 1.0f;
  assert(v.u.i == 0);
}
