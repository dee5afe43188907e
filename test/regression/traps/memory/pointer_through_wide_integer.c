// expect: not proved
// A pointer survives arithmetic on a 128-bit integer.
#include <assert.h>
int main(void) {
  int x = 0;
  union { int *p[2]; unsigned __int128 all; } a = {{&x, 0}}, b;
  b.all = a.all << 64;
  *b.p[1] = 1;
  assert(x == 0);
}
