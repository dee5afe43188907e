// expect: refuted
// Folding keeps the sign of a zero.
#include <assert.h>

int main(void) {
  double zero = 0.0 * -1.0;
  assert(1 / zero > 0);
}
