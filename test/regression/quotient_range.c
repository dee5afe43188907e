// expect: proved
// A quotient is no nearer to 0 than the least dividend over the greatest divisor.
#include <assert.h>

void assume(int);

void rate(int ticks, int period) {
  assume(ticks >= -2000 && ticks <= -1000 && period >= 7 && period <= 300);
  assert(ticks / period <= -3 && ticks / period >= -285);
}
