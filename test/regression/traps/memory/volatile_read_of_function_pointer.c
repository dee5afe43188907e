// expect: not proved
// A volatile read of a function pointer gives the function that was stored.
#include <assert.h>
static int ticks;
static void tick(void) { ticks++; }
static struct ops { void (*run)(void); } ops = {tick};
int main(void) {
  volatile struct ops *view = &ops;
  view->run();
  assert(ticks == 0);
}
