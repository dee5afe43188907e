// expect: refuted
// A function of the library that `main` does not use is still checked with the hook.
#include <assert.h>

void meter_feed(int sample);
unsigned char read_adc(void);

void meter_level_cb(int level) { assert(level <= 100); }

int main(void) {
  for (;;)
    meter_feed(read_adc());
}
