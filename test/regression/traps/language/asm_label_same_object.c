// expect: refuted
// An assembler name makes two declarations one object.
#include <assert.h>
static int a __asm__("shared");
extern int b __asm__("shared");
int main(void) {
  a = 0;
  b = 1;
  assert(a == 0);
}
