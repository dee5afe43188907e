// expect: not proved
// A device behind a parameter may write to the address that it is told.
#include <assert.h>
#include <stdint.h>
struct dma { volatile uintptr_t target; volatile unsigned busy; };
void receive(struct dma *dma) {
  int buffer[2] = {0};
  dma->target = (uintptr_t)buffer;
  while (dma->busy) {}
  __asm__ volatile("" ::: "memory");
  assert(buffer[0] == 0);
}
