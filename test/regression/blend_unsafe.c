// expect: refuted
#include <assert.h>
//@ requires -1 <= a <= 1 && -1 <= b <= 1 && 0 <= t <= 1.1;
void blend(float a, float b, float t) {
  float y = a + t * (b - a);
  assert(-1.001f <= y && y <= 1.001f);
}
