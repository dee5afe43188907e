// expect: proved
// Both branches of the rounding are near one linear value.
#include <assert.h>

int sample(void);
void assume(int);

static int scale(int value, int factor) {
  long long product = (long long)value * factor;
  return (int)(product >= 0 ? (product + 32768) / 65536 : (product - 32768) / 65536);
}

int main(void) {
  int a = 0, b = 0;
  for (;;) {
    int x = sample();
    assume(x >= -65536 && x <= 65536);
    int y = scale(x, 16384) + scale(a, 81920) - scale(b, 32768);
    b = a, a = y;
    assert(y <= 82200);
  }
}
