// expect: refuted
// Two dimensions of variable length.
#include <assert.h>
int unknown(void);

int main(void) {
  int n = unknown();
  if (n < 2 || n > 5)
    return 0;
  int m[n][n];
  m[1][0] = 3;
  assert(m[1][0] != 3);
}
