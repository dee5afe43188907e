// expect: not proved
// flags: --strict --assert=CHEK
// A name after --assert that matches nothing is named.
#include <assert.h>

#define CHECK(x)

int main(void) {
  CHECK(0);
  assert(1);
}
