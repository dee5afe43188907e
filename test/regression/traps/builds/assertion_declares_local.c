// expect: not proved
// A name that an assertion macro declares stays in scope after it.
#include <assert.h>

#define ASSERT(x) int ok = !(x)

int main(void) {
  int ok = 1;
  {
    ASSERT(1);
    assert(ok);
  }
}
