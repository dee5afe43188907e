// expect: not proved
// The address of slots[i] is taken before the assembly changes i.
#include <assert.h>

int main(void) {
  int slots[2] = {0, 0}, i = 1;
  __asm__("movl $0, %0; movl $7, %1" : "=r"(i), "=r"(slots[i]));
  assert(i != 0 || slots[1] == 0);
}
