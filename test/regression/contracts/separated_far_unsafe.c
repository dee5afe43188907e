// expect: not proved
// The end of a range does not wrap around the addresses.
#include <stddef.h>
/*@ requires n > 0 && a == b; */
void f(int *a, int *b, size_t n) {
  //@ assert n > 4611686018427387904 ==> \separated(a + (0 .. n - 1), b);
}
