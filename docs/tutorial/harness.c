// docs/tutorial/harness.c
#include <assert.h>
#include "lowpass.h"

float nondet_float(void);

int main(void) {
  struct lowpass filter;
  lowpass_init(&filter, 50, 1000);
  for (;;) {
    float x = nondet_float();
    if (x >= -1 && x <= 1) {
      float y = lowpass_step(&filter, x);
      assert(-1.5f < y && y < 1.5f);
    }
  }
}
