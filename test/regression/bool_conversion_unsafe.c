// expect: refuted
// Conversion to _Bool compares with zero; it does not truncate.
#include <assert.h>
int unknown(void);

int main(void) {
  int x = unknown();
  unsigned char set = x;
  assert(x == 0 || set);
}
