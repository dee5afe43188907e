// expect: refuted
// The clamp lets 101 through.
#include <assert.h>

unsigned next(void);
static unsigned samples[500];

int main(void) {
  for (;;) {
    unsigned value = next();
    unsigned target = next() % 500;
    samples[target] = value > 101 ? 100 : value;
    unsigned slot = next() % 500;
    assert(samples[slot] <= 100);
  }
}
