// expect: proved
// The library by itself could report any level, but this program says how it is used.
#include <assert.h>

void meter_feed(int sample);
unsigned char read_adc(void);

void meter_level_cb(int level) { assert(level <= 100); }

int main(void) {
  for (;;)
    meter_feed(read_adc());
}
