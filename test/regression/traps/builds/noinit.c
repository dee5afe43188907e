// expect: not proved
// flags: --strict
// Start-up code does not clear a noinit variable, and Clang drops the attribute.
#include <assert.h>

int boots __attribute__((noinit));

int main(void) {
  assert(boots == 0);
}
