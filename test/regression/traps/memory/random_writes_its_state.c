// expect: not proved
// random writes to the buffer that initstate was given.
#include <assert.h>
#include <stdlib.h>
int main(void) {
  static int state[2];
  initstate(1, (char *)state, sizeof state);
  int before = state[1];
  random();
  assert(state[1] == before);
}
