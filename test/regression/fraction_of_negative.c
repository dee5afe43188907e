// expect: proved
#include <assert.h>
//@ requires -100 <= x <= 100 && 1 <= gain <= 2;
void scale(double x, double gain) {
  double y = (x - (int)x) * gain;
  assert(-2.001 <= y && y <= 2.001);
}
