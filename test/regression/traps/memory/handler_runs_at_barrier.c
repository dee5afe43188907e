// expect: not proved
// A handler in the vector table may run at a barrier.
#include <assert.h>
static int ticks;
__attribute__((used)) void SysTick_Handler(void) { ticks++; }
int main(void) {
  while (*(volatile unsigned *)0x40000000)
    __asm__ volatile("" ::: "memory");
  assert(ticks == 0);
}
