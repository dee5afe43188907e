// expect: refuted
// A double that counts reaches its limit.
#include <assert.h>
int unknown(void);

int main(void) {
  double up = 0;
  while (unknown() && up < 1000) {
    up += 1;
  }
  assert(up <= 999);
  return 0;
}
