// expect: proved
// The range of a sum with many terms, whose coefficients add up to 46/64.
#include <assert.h>

float sample(void);
void assume(int);

int main(void) {
  float d[16], sum = 0;
  for (int i = 0; i < 16; i++) {
    d[i] = sample();
    assume(d[i] >= -1 && d[i] <= 1);
  }
  for (int i = 0; i < 16; i++)
    sum += (i % 2 ? -1 : 1) * (i % 5 + 1) / 64.0f * d[i];
  assert(sum >= -0.71876f && sum <= 0.71876f);
}
