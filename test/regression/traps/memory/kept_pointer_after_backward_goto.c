// expect: not proved
// A jump back over a declaration does not end the life of its object.
#include <assert.h>
void keep(int *), poke(void);
int main(void) {
  int round = 0;
again:;
  int x = 0;
  if (round++ == 0) {
    keep(&x);
    goto again;
  }
  poke();
  assert(x == 0);
}
