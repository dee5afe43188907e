// expect: proved
// A function without a body can name a global, but not a static one.
#include <assert.h>
#include <stdio.h>
static int ticks;
void wait(void);

int main(void) {
  wait();
  printf("%d\n", ticks);
  assert(ticks == 0);
}
