// expect: refuted
// A local in a loop body does not keep its value.
#include <assert.h>

int main(void) {
  for (int i = 0; i < 2; i++) {
    int x;
    if (i == 0)
      x = 1;
    assert(x == 1);
  }
}
