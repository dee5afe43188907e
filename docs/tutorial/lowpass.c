// A second-order Butterworth low-pass, in direct form II.
#include "lowpass.h"

#include <math.h>

void lowpass_init(struct lowpass *f, float corner_hz, float rate_hz) {
  float k = tanf(3.14159265f * corner_hz / rate_hz);
  float norm = 1 / (1 + 1.41421356f * k + k * k);
  f->gain = k * k * norm;
  f->a1 = 2 * (1 - k * k) * norm;
  f->a2 = (1.41421356f * k - 1 - k * k) * norm;
  f->w1 = f->w2 = 0;
}

float lowpass_step(struct lowpass *f, float x) {
  float w = x + f->a1 * f->w1 + f->a2 * f->w2;
  float y = f->gain * (w + 2 * f->w1 + f->w2);
  f->w2 = f->w1;
  f->w1 = w;
  return y;
}
