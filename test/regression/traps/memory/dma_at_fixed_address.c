// expect: not proved
// A device at a fixed address may write to the address that it is told.
#include <assert.h>
#include <stdint.h>
#define DMA ((volatile uintptr_t *)0x40020000)
int main(void) {
  static int buffer[2];
  DMA[0] = (uintptr_t)buffer;
  while (DMA[1]) {}
  assert(buffer[0] == 0);
}
