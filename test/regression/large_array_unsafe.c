// expect: refuted
// A scalar property beside a large array, and a run through one.
#include <assert.h>
int unknown(void);

int main(void) {
  static int log[5000];
  int n = 0;
  while (n < 5000 && unknown())
    log[n] = n, n++;
  assert(log[40] == 0);
}
