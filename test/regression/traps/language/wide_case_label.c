// expect: refuted
// A case label has the type of the selector.
#include <assert.h>
int main(void) {
  long long v = 1LL << 40;
  int r = 0;
  switch (v) {
  case 0:
    break;
  case 1LL << 40:
    r = 1;
  }
  assert(r == 0);
}
