// expect: refuted
// Two negative numbers also have a negative or.
#include <assert.h>

int sum(int a, int b) {
  long long wide = (long long)a + b;
  if ((a | b) < 0)
    assert(wide >= -2147483648LL && wide <= 2147483647LL);
  return (int)wide;
}
