// expect: not proved
// A device may write to an address that a plain store tells it.
#include <assert.h>
struct dma { void *target; volatile unsigned busy; };
#define DMA ((struct dma *)0x40020000)
int main(void) {
  static int buffer[2];
  DMA->target = buffer;
  while (DMA->busy) {}
  __asm__ volatile("" ::: "memory");
  assert(buffer[0] == 0);
}
