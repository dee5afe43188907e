// expect: proved
// Each truncation is one more bounded input.
#include <assert.h>

short sample(void);
void assume(int);

int main(void) {
  short a = 0, b = 0;
  for (;;) {
    short x = sample();
    assume(x >= -8000 && x <= 8000);
    int y = (4096 * x + 20480 * a - 8192 * b) >> 14;
    assert(y >= -10020 && y <= 10020);
    b = a, a = (short)y;
  }
}
