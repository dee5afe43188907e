// expect: refuted
// The fifth cell is larger.
#include <assert.h>

int sample(void);
void assume(int);

int main(void) {
  int table[6] = {1, 2, 3, 4, 50, 60};
  for (;;) {
    int i = sample();
    assume(i >= 0 && i < 5);
    assert(table[i] <= 4);
    table[4 - i] = table[i];
  }
}
