// expect: not proved
// GCC computes with a bit-field that is wider than int in the width of the field.
#include <assert.h>
struct {
  unsigned long long x : 40;
} s = {1ULL << 39};
int main(void) { assert((s.x << 1) != 0); }
