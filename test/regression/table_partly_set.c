// expect: proved
#include <assert.h>
#define SET(i) gain[i] = 0.5f, gain[i + 1] = 0.25f, gain[i + 2] = 1, gain[i + 3] = 0
float gain[400];
//@ requires 0 <= i <= 15 && \forall integer k; 16 <= k < 18 ==> gain[k] == 3;
void apply(int i) {
  SET(0), SET(4), SET(8), SET(12);
  assert(gain[i] <= 1);
}
