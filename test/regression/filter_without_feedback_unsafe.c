// expect: refuted
// Two averages in a row can be 1000 apart.
#include <assert.h>

int sample(void);
void assume(int);

int main(void) {
  int last = 0, mean = 0;
  for (;;) {
    int x = sample();
    assume(x >= -1000 && x <= 1000);
    int next = (x + last) >> 1;
    assert(next - mean <= 999);
    last = x, mean = next;
  }
}
