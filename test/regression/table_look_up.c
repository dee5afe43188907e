// expect: proved
// A read at a variable index is one of the cells that the index can reach.
#include <assert.h>

int sample(void);
void assume(int);

int main(void) {
  int table[6] = {1, 2, 3, 4, 50, 60};
  for (;;) {
    int i = sample();
    assume(i >= 0 && i < 4);
    assert(table[i] <= 4);
    table[3 - i] = table[i];
  }
}
