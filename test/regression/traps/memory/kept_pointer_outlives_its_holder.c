// expect: refuted
// Outside code may keep a pointer that it found in an object that is gone.
#include <assert.h>
void submit(int **), poke(void);
static void start(int *p) { submit(&p); }
int main(void) {
  int x;
  start(&x);
  x = 0;
  poke();
  assert(x == 0);
}
