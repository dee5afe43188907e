// expect: refuted
// A function without a body reaches through the pointers it is given.
#include <assert.h>

struct request { int *reply; };
void submit(struct request *);

int main(void) {
  int reply = 0, other = 0;
  struct request r = {&reply};
  submit(&r);
  assert(reply == 0);
}
