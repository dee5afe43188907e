// expect: not proved
// The lengths of one declarator are evaluated in no fixed order.
#include <assert.h>
int n;
int next(void) { return ++n; }
int main(void) {
  char a[next()][next()];
  assert(sizeof a[0] == 2);
}
