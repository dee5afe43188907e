// expect: not proved
// The task never returns, and yet another task sees what it has counted.
#include <assert.h>

static unsigned ticks;

void counter_task(void) {
  for (;;)
    ticks++;
}

void watch(void) { assert(ticks == 0); }
