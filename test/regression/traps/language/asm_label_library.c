// expect: refuted
// An assembler name decides which function is called.
#include <assert.h>
extern int rand(void) __asm__("mrand48");
int main(void) {
  for (int i = 0; i < 64; ++i)
    assert(rand() >= 0);
}
