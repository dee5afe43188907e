// expect: proved
// The difference of two averages is smaller than their ranges suggest.
#include <assert.h>

int sample(void);
void assume(int);

int main(void) {
  int last = 0, mean = 0;
  for (;;) {
    int x = sample();
    assume(x >= -1000 && x <= 1000);
    int next = (x + last) >> 1;
    assert(next - mean <= 1001);
    last = x, mean = next;
  }
}
