// expect: proved
// Each element is 0, or a sample that was clamped.
#include <assert.h>

unsigned next(void);
static unsigned samples[500];

int main(void) {
  for (;;) {
    unsigned value = next();
    unsigned target = next() % 500;
    samples[target] = value > 100 ? 100 : value;
    unsigned slot = next() % 500;
    assert(samples[slot] <= 100);
  }
}
