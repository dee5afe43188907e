// expect: not proved
// flags: -- --target=thumbv7em-none-eabi
// The second statement disables interrupts, and has no memory clobber.
#include <assert.h>

int main(void) {
  unsigned saved, now;
  __asm__ volatile("cpsie i");
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(saved));
  __asm__ volatile("mrs %0, primask" : "=r"(now));
  assert(now == 0);
}
