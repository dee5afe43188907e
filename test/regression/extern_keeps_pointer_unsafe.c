// expect: refuted
// A function without a body may keep an address and use it later.
#include <assert.h>

void watch(int *);
void poll(void);

int main(void) {
  int watched = 0, other = 0;
  watch(&watched);
  watched = 0;
  poll();
  assert(watched == 0);
}
