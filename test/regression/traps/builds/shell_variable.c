// expect: not proved
// flags: --strict -- '-DMODE=$MODE'
// A shell would have given the macro a value.
#include <assert.h>

int main(void) {
#if MODE
  assert(0);
#endif
  assert(1);
}
