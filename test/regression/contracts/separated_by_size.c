// expect: proved
#include <stddef.h>
/*@ requires \valid(to + (0 .. n - 1)) && \valid_read(from + (0 .. n - 1));
    requires \separated(to + (0 .. n - 1), from + (0 .. n - 1));
    assigns to[0 .. n - 1];
    ensures \forall integer k; 0 <= k < n ==> to[k] == \old(from[k]); */
void copy(int *to, const int *from, size_t n) {
  for (size_t i = 0; i < n; i++)
    to[i] = from[i];
}
