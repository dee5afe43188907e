// expect: refuted
// An assignment to a bit-field gives the narrowed value.
#include <assert.h>
struct {
  int b : 3;
} s;
int main(void) { assert((s.b += 5) == 5); }
