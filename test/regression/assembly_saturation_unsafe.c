// expect: refuted
// flags: -- --target=thumbv7em-none-eabi
// Saturation to 9 bits gives more than a byte holds.
#include <assert.h>

void narrow(int sample) {
  int result;
  __asm__("ssat %0, %1, %2" : "=r"(result) : "I"(9), "r"(sample) : "cc");
  assert(-128 <= result && result <= 127);
}
