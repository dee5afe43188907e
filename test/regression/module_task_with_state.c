// expect: proved
// A task starts from the initial values of its file, since no earlier call of it has returned.
#include <assert.h>

static int phase;

void blink_task(void) {
  assert(phase == 0);
  for (;;)
    phase = 1 - phase;
}
