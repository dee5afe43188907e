// expect: proved
// One past the end of a field is also the start of the next.
#include <assert.h>
int unknown(void);

int main(void) {
  struct { int x[2], y[2]; } s = {{0, 0}, {0, 0}};
  int *end = s.x + 2, back = unknown() ? 1 : 2;
  end[-back] = 7;
  assert(s.y[0] == 0);
}
