// expect: not proved
// A volatile read of a pointer gives what a plain store put there.
#include <assert.h>
#define READ_ONCE(v) (*(volatile __typeof__(v) *)&(v))
int main(void) {
  int x = 0, *p = &x;
  *READ_ONCE(p) = 1;
  assert(x == 0);
}
