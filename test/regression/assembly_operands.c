// expect: proved
// flags: -- --target=x86_64-linux-gnu
// Assembly changes only its outputs.
#include <assert.h>

int main(void) {
  int kept = 1, changed = 1;
  __asm__("incl %0" : "+r"(changed) : "r"(kept) : "cc");
  assert(kept == 1);
}
