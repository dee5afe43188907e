// expect: refuted
// Division rounds toward zero.
#include <assert.h>

void assume(int);

void rate(int ticks, int period) {
  assume(ticks >= -2000 && ticks <= -1000 && period >= 7 && period <= 300);
  assert(ticks / period <= -4 && ticks / period >= -285);
}
