// expect: refuted
// A compound literal may initialise a static local.
#include <assert.h>
struct s {
  int a;
};
int main(void) {
  static struct s v = (struct s){1};
  assert(v.a != 1);
}
