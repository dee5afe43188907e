// expect: proved
// A quotient that is rounded toward zero is near the exact one.
#include <assert.h>

int sample(void);
void assume(int);

int main(void) {
  int a = 0, b = 0;
  for (;;) {
    int x = sample();
    assume(x >= -8000 && x <= 8000);
    int y = x / 4 + 5 * a / 4 - b / 2;
    b = a, a = y;
    assert(y <= 10020);
  }
}
