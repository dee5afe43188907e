// expect: proved
// flags: -- --target=thumbv7em-none-eabi
// Saturation to 8 bits gives -128 to 127.
#include <assert.h>

void narrow(int sample) {
  int result;
  __asm__("ssat %0, %1, %2" : "=r"(result) : "I"(8), "r"(sample) : "cc");
  assert(-128 <= result && result <= 127);
}
