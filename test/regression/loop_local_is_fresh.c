// expect: proved
// A local in a loop body does not keep its value.
#include <assert.h>

int main(void) {
  int x;
  for (int i = 0; i < 2; i++) {
    if (i == 0)
      x = 1;
    assert(x == 1);
  }
}
