// expect: not proved
// A device that the linker places may write to the address that it is told.
#include <assert.h>
#include <stdint.h>
extern volatile struct { uintptr_t target; unsigned busy; } DMA;
int main(void) {
  static int buffer[2];
  DMA.target = (uintptr_t)buffer;
  while (DMA.busy) {}
  __asm__ volatile("" ::: "memory");
  assert(buffer[0] == 0);
}
