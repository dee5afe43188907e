// expect: not proved
// A device may write to a buffer after the call that gave it away.
#include <assert.h>
void dma_start(int *);
int main(void) {
  static int buffer[2];
  dma_start(buffer);
  int first = buffer[0];
  while (*(volatile unsigned *)0x40020004) {}
  __asm__ volatile("" ::: "memory");
  assert(buffer[0] == first);
}
