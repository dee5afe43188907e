// expect: not proved
// __builtin_isinf may give 1 for minus infinity.
#include <assert.h>
int main(void) {
  double x = -__builtin_inf();
  assert(__builtin_isinf(x) == -1);
}
