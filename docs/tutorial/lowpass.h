#pragma once

struct lowpass {
  float gain, a1, a2;
  float w1, w2;
};

void lowpass_init(struct lowpass *f, float corner_hz, float rate_hz);
float lowpass_step(struct lowpass *f, float x);
