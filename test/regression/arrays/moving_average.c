// expect: proved
#include <assert.h>
int nondet_int(void);
static int samples[512], sum, next;
int main(void) {
  for (;;) {
    int sample = nondet_int();
    if (sample < -100 || sample > 100) continue;
    sum += sample - samples[next];
    samples[next] = sample;
    next = (next + 1) % 512;
    assert(-51200 <= sum && sum <= 51200);
  }
}
