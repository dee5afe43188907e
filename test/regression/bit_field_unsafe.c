// expect: refuted
// A bit-field wraps at its own width.
#include <assert.h>
int unknown(void);

struct flags { unsigned count : 3; int step : 4; };

int main(void) {
  struct flags f = {0, 0};
  while (unknown()) {
    f.count++;
    f.step++;
    assert(f.count < 8 && f.step >= 0);
  }
}
