// expect: refuted
// A helper that is named like an assumption still has to meet its contract.
#include <assert.h>
#include <stdlib.h>
int g;
/*@ ensures g == 1; */
void assume(int c) {
  if (!c)
    abort();
}
int main(void) {
  assume(1);
  assert(g == 0);
}
