// expect: proved
// Conversion to _Bool compares with zero; it does not truncate.
#include <assert.h>
int unknown(void);

int main(void) {
  int x = unknown();
  _Bool set = x;
  assert(x == 0 || set);
}
