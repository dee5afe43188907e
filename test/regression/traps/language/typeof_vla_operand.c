// expect: not proved
// typeof evaluates an operand of variably modified type.
#include <assert.h>
int main(void) {
  int n = 2, i = 0;
  int a[2][n];
  __typeof__(a[i++]) row;
  assert(i == 0);
}
