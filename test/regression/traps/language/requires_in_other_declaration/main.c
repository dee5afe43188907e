// expect: refuted
// A precondition holds for every call, whichever declaration the caller sees.
#include <assert.h>
void send(int n);
int main(void) {
  send(-1);
  assert(1);
}
