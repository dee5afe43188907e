// expect: refuted
// A character pointer may write to any object.
#include <assert.h>

int main(void) {
  int x = 0, y = 0;
  ((unsigned char *)&x)[1] = 1;
  assert(x == 0);
}
