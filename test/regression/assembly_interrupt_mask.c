// expect: proved
// flags: -- --target=thumbv7em-none-eabi
// The critical section puts the mask back as it was.
#include <assert.h>

static unsigned mask(void) {
  unsigned value;
  __asm__ volatile("mrs %0, primask" : "=r"(value));
  return value;
}

void critical_section(void) {
  unsigned saved = mask();
  __asm__ volatile("cpsid i" ::: "memory");
  assert(mask() == 1);
  __asm__ volatile("msr primask, %0" ::"r"(saved) : "memory");
  assert(mask() == saved);
}
