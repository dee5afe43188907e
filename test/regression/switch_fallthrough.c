// expect: proved
// Cases fall through, and the default may stand in the middle.
#include <assert.h>
int unknown(void);

int main(void) {
  int k = unknown(), n = 0;
  switch (k) {
  case 1:
    n += 1;
  default:
    n += 2;
    break;
  case 3 ... 5:
    n += 8;
  }
  assert(n == 2 || n == 8 || n == 3);
}
