// expect: not proved
// sizeof evaluates an operand of variable length.
#include <assert.h>
__attribute__((pure)) int checked(int v) {
  assert(v > 0);
  return v;
}
int main(void) {
  int n = 2;
  int a[2][n];
  checked(1);
  return sizeof a[checked(0)] == 0;
}
