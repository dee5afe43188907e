// expect: proved
// A register at a fixed address reads as anything, and a write to it changes no variable.
#include <assert.h>

#define STATUS (*(volatile unsigned *)0x40021000)
int armed = 1;

int main(void) {
  STATUS |= 1;
  assert(armed);
}
