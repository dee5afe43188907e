// expect: refuted
#include <assert.h>
//@ requires -100 <= x <= 100 && 1 <= gain <= 2;
void scale(double x, double gain) {
  double y = (x - (int)x) * gain;
  assert(-1.9 <= y && y <= 2.001);
}
