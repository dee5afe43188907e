// expect: refuted
// Parentheses round the name of an assertion do not hide the call.
#include <assert.h>

static void BUG_ON(int wrong) {}

int main(void) {
  (BUG_ON)(1);
  assert(1);
}
