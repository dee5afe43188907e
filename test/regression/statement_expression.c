// expect: proved
// GNU C's statement expressions and `?:` evaluate their operands once.
#include <assert.h>

#define MAX(a, b) ({ int a_ = (a), b_ = (b); a_ > b_ ? a_ : b_; })

int main(void) {
  int i = 1;
  int m = MAX(i++, 0);
  m += i++ ?: 9;
  assert(m == 3 && i == 3);
}
