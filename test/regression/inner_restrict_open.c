// expect: unknown
// No run may break the restrict of a callee.
#include <assert.h>
static void g(int* restrict p, int* restrict q) {
  *p = 1;
  *q = 2;
  assert(*p == 1);
}
/*@ requires \valid(a)&&\valid(b); */ void f(int* a, int* b) { g(a, b); }
