// expect: not proved
// A handler may write at any time through a pointer that it reads.
#include <assert.h>
static int *target;
static void handler(void) { *target = 1; }
void attach(void (*)(void));
int main(void) {
  static int done;
  target = &done;
  attach(handler);
  done = 0;
  while (*(volatile unsigned *)0x40000000) {}
  __asm__ volatile("" ::: "memory");
  assert(done == 0);
}
