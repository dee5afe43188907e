// expect: refuted
// A constant input of 1 comes through.
#include <assert.h>
#include <math.h>

float sample(void);
void assume(int);

int main(void) {
  float cutoff = 0, pole = 0.5f, gain = 0.5f, y = 0;
  for (;;) {
    float wanted = sample(), x = sample();
    assume(wanted >= 0.003f && wanted <= 2.8f && x >= -1 && x <= 1);
    if (wanted != cutoff) {
      cutoff = wanted;
      float b = 2 - cos(cutoff);
      pole = b - sqrt(b * b - 1.0);
      gain = 1.0 - pole;
    }
    y = gain * x + pole * y;
    assert(y <= 0.99f);
  }
}
