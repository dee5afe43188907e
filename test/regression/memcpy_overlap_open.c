// expect: unknown
// No run may give memcpy blocks that overlap.
#include <assert.h>
#include <string.h>
/*@ requires \valid(a+(0..1))&&\valid(b+(0..1)) && a!=b; */ void f(int* a, int* b) {
  int x = b[1];
  memcpy(a, b, 8);
  assert(b[1] == x);
}
