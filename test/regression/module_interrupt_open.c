// expect: not proved
// A handler may come in the middle of a call.
#include <assert.h>

static int busy;

void work(void) {
  busy = 1;
  __asm__ volatile("" ::: "memory");
  busy = 0;
}

void SysTick_Handler(void) { assert(!busy); }
