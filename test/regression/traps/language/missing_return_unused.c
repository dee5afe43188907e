// expect: refuted
// A function may end without a result that nobody uses.
#include <assert.h>
int g;
int f(void) { g = 1; }
int main(void) {
  f();
  assert(g == 0);
}
