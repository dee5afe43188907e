// expect: refuted
// An alias of an assertion counts where another macro supplies the parenthesis.
#include <assert.h>

#define APPLY(f, x) f(x)
#define ASSERT verify
#define verify(x)

int main(void) {
  APPLY(ASSERT, 0);
  assert(1);
}
