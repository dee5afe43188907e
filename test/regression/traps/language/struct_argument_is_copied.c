// expect: refuted
// An argument is copied before the callee changes the original.
#include <assert.h>
struct s {
  int a;
} g = {1};
int f(struct s v) {
  g.a = 2;
  return v.a;
}
int main(void) { assert(f(g) == 2); }
